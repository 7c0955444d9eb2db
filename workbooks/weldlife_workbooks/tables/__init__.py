"""Find the input tables on a sheet, and read them as engineers write them."""
