"""The routes that take a sales history, as JSON or as a file."""
