"""Planners' own tables: spreadsheets, delimited text and the clipboard."""
