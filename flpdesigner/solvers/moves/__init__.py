"""Improving the baseline by moving only a few departments."""
