"""Functions that paint the canvas, layer by layer. They read the model and keep none of it."""
