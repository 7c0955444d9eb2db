"""Crack growth, and the load and residual life that found cracks imply (Mironov and Zhukov)."""
