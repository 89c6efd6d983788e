"""From a table whose columns have roles to the parts of a project."""
