"""The mixed integer models in Pyomo. Only a side solver imports them."""
