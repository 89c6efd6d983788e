"""Annealing rectangles and aisles that move freely, and may overlap at a price."""
