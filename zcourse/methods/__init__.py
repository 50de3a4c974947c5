"""Worked solutions. Each method says which lesson teaches it, whether it applies to a problem, and what its steps are."""
