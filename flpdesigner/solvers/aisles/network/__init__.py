"""Junctions, doors and trips of a plan that need not be valid.

A door or a junction that is not quite there is taken to be, and how far it misses is a fault. That
gives every plan a cost, and a slope towards validity. Everything is held twice, so that a trial can
be dropped by switching back.
"""
