"""Database plumbing, for SQLite or PostgreSQL. Each feature has its own queries."""
