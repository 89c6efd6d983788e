"""Which column is which, for each kind of table."""
