"""A layout's figures as data, as tables and in words, for every place that shows them."""
