"""Exact sequences and transforms. Knows no screen, file or text."""
