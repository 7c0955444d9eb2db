"""From a strain-gauge record to a Spectra table."""
