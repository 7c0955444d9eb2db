"""The conclusion as a Word file. Only these modules import python-docx and Pillow."""
