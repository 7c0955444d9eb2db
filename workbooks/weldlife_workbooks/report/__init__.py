"""The overview of a run: summary.xlsx, report.html and their plain-text forms."""
