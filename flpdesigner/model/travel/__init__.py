"""Trips along aisles: where the doors are, the shortest routes, and the traffic that they make."""
