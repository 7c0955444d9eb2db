"""S-N curves and their fits to fatigue tests."""
