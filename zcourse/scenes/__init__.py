"""What each figure and demo shows, and the two renderers that draw it."""
