"""The mixed integer models in Pyomo. Only a helper process imports them."""
