"""The heuristic search for rows."""
