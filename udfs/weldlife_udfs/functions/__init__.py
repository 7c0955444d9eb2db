"""The declarations of the worksheet functions, one module for each method."""
