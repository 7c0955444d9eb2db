"""Recalculate the formulas of a workbook without Excel, and store their fresh values."""
