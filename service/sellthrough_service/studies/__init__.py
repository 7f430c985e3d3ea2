"""Simulations, fits and backtests. They store nothing."""
