"""Prices that are set at reviews and held between them, by dynamic programming.

`periods` says what a period may bring and `moves` what the rules allow. `programme` solves a
ladder on the `tables` that `grid` lays out. With no ladder, `climb` searches for each price.
`free` and `on_ladder` hold the policies, and `policy` what they share.
"""
