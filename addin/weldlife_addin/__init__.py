"""The Excel and LibreOffice add-ins, generated from the catalogue of worksheet functions."""

import weldlife  # noqa: F401  (keeps the names of earlier releases importable)


class AddinError(Exception):
    """An add-in cannot be built, installed or removed. The message says what to do."""
