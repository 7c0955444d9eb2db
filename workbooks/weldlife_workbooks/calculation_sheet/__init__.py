"""The calculation sheet: one workbook's assessment as a page to print, check and sign."""
