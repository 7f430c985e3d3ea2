"""The paper's general HJB equation, in stock, one uncertain quantity θ, and wealth.

`equation` says what the `solver` needs to know of a problem, and `lattice` holds its solution.
`built_in` poses a set's risk and dynamics that way, and `served` prices from the result. `own` does
both for a user's `Diffusion`.
"""
