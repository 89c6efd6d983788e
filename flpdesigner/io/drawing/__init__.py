"""How a plant is drawn, on screen and in files. Nothing here imports Qt."""
