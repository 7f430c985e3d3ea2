"""From a request to its price, for the API, the commands and stored products alike.

`requests` become `questions`, `run` finds their policies, and `answering` gives their `answers`.
"""
