"""Runs over many workbooks: what to compute, in which process, and what is remembered."""
