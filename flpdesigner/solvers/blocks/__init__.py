"""Departments as rectangles anywhere on the floor."""
