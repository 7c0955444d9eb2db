"""A crane recorder's list of lifts, from its file to a Spectra table."""
