"""weldlife.oxt: the functions in LibreOffice Calc."""
