"""Departments and aisles placed together, for the distance really travelled."""
