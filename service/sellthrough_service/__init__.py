"""The HTTP service and the command line.

This package is not a public Python interface: any name in it may change. What lasts is the routes,
the commands, the config file and the database. From Python, use `sellthrough`.
"""

import zoneinfo

# Only the zones of the package tzdata. The system's may be older, and differ between replicas.
zoneinfo.reset_tzpath(to=())
