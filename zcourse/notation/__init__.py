"""Text to a value, and a value to text."""
