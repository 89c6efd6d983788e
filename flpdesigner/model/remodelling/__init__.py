"""Edits of the building: its floors, walls, doorways, corridors and lifts."""
