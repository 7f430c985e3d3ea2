"""Named parameter sets, from the config file or stored, and their solved policies."""
