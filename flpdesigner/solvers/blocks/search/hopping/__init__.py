"""Basin hopping on overlapping rectangles: the search for floors with room or obstacles."""
