"""The reader of IFC models: from their elements, seen from above, to storeys."""
