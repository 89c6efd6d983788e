"""Annealing a slicing tree: the search for floors with little or no room to spare."""
