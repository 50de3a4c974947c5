"""Exercises: setting them, judging answers and working, and the views in which a student answers."""
