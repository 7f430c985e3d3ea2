"""What is kept, in SQLite or PostgreSQL. Queries take a connection from `Database`."""
