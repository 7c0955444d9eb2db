"""weldlife.xlam: VBA wrappers over xlwings' COM server, for Excel on Windows."""
