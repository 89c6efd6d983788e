"""Where the tables lie in a sheet, and which rows head them."""
