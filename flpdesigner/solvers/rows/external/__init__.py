"""MILP and SDP solvers that work beside the search, in a process of their own."""
