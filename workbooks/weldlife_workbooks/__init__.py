"""Inspection workbooks: read their tables, assess them, and write copies with the results."""
