"""From text to values, and to the form in which they were given."""
