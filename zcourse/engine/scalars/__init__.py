"""Exact scalars, polynomials and their roots."""
