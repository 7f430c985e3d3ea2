"""One price over members that each have their own stock, by a dynamic programme in exposure.

The exposure X is the number of units that the whole group would have been asked for so far, were
each member as expected. With no transfers, X is all that the sales depend on: `uptake` tabulates
them. `programme` solves for the prices, anew for each state, and `policy` explains its choice.
"""
