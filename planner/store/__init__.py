"""All SQL, the same on SQLite and PostgreSQL. Each function is named for what it fetches or records."""

from sqlalchemy import Connection

__all__ = ["Connection"]
