"""Rows and columns that add up the others."""
