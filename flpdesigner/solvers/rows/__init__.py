"""Machines along one or more rows."""
