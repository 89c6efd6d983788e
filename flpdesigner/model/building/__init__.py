"""The building: floors, obstacles, corridors, doorways and lifts, and what follows from them."""
