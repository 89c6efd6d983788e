"""Imports a building: readers give storeys, the planner settles them, rectangles follow."""
