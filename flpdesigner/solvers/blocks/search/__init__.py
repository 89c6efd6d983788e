"""Searches over block layouts, and the portfolio that runs them."""
