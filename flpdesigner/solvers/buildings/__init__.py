"""The search in a building: choose each department's space, then lay the spaces out one by one.

A `Survey` holds what is known beforehand. Departments are first given `seats`, rough places whose
distances follow the building's ways. Each space that they share is then laid out as a `Part`, which
the annealer of `solvers.aisles` takes for a small hall. Later jobs rework one or two spaces.

In this package a `space` is the number of one of the survey's rooms, and a `node` is an entrance
or a stop. A `start` is how far along its cooling schedule a run begins, from 0 to 1.
"""
