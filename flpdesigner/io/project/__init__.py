"""The project file, its schema, and benchmark text."""
