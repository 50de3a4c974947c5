"""Sequences, transforms, ROCs and equations: the mathematics of the course."""
