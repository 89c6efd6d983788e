"""One small class for each thing that the mouse can do on the floor."""
