"""Worked solutions. Each method says which lesson teaches it, whether it applies, and what its steps are."""
