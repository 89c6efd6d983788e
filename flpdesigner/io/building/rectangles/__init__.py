"""Turns settled storeys into the rectangles, floors and lifts of a project."""
