"""Annealing a slicing tree whose cuts may be aisles: the search for tight, open floors."""
