"""The exact method: sweep along the hall, paying for the flow that crosses each point.

A set of machines is a bit mask. Positions are counted in ticks of half a unit of length, since
with whole lengths some optimum has all its centres on ticks. A row's `room` is the number of ticks
since its last machine ended; it is negative while that machine is still being passed.
"""
