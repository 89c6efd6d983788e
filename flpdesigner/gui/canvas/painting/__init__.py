"""Painting, layer by layer. These functions read the model and keep none of it."""
