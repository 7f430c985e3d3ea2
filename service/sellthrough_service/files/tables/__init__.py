"""From the bytes of a file to columns of text and numbers."""
