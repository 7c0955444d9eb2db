"""Inspection workbooks: read their tables, assess them, and write copies with the results."""

import weldlife  # noqa: F401  (keeps the names of earlier releases importable)
