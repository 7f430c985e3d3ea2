"""From a request to its price, for the API, the commands and stored products alike.

requests -> positions -> answering -> answers. `batch` and `queue` gather the positions that share a
policy, and `policy_cache` holds the solved policies.
"""
