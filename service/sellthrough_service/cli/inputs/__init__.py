"""What the commands read: files, parameter sets and the options that describe a shop."""
