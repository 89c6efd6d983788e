"""The views that help to choose a layout: its cost, its alternatives and its problems."""
