"""The reader of DXF drawings: from the lines that CAD shows to storeys."""
