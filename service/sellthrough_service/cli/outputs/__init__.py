"""What the commands write: to the terminal, and to files."""
