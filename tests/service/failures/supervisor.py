"""Runs `sellthrough` with these arguments, and again whenever it is killed.

Each run is a fork, which saves the seconds of loading the solvers. Only the forks open a database.
"""

import os
from importlib import import_module
from importlib.metadata import entry_points

from sellthrough.warm_up import warm_up

if __name__ == "__main__":
    main = entry_points(group="console_scripts")["sellthrough"].load()
    import_module("sellthrough_service.server")
    warm_up()
    while os.fork():
        if not os.WIFSIGNALED(os.wait()[1]):
            raise SystemExit("The server stopped by itself.")
    main()
