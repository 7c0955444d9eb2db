"""The Excel and LibreOffice add-ins, generated from the catalogue of worksheet functions."""


class AddinError(Exception):
    """An add-in cannot be built, installed or removed. The message says what to do."""
