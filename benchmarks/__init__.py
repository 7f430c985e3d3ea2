"""Each module measures some work beside a baseline in the same run: python -m benchmarks.NAME"""
