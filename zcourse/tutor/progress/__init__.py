"""A student's progress, and the drills that follow from it."""
