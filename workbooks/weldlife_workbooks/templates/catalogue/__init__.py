"""The catalogue of details as people see it: sketches, and the texts around them."""
