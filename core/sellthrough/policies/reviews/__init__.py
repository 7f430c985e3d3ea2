"""Prices that are set at reviews and held between them, by dynamic programming.

`periods` says what a period may bring and `moves` what the rules allow. `programme` solves a
ladder on the `tables` that `grid` lays out. `free` and `on_ladder` hold the policies.
"""
