"""The building from a CAD drawing: its floor, its obstacles and its lines as an underlay."""
