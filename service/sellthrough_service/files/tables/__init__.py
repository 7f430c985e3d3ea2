"""From the bytes of any CSV, TSV or xlsx file to columns of text and numbers."""
