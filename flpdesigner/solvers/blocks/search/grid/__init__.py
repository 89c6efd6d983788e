"""Annealing on a grid, one department to a cell: the overall order of a large plant."""
