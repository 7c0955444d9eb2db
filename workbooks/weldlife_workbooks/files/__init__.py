"""File formats: cell values in, sheets out. Nothing here knows about fatigue."""
