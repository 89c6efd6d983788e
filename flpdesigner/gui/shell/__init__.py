"""The main window and its furniture: menus, toolbar, panes and status bar."""
