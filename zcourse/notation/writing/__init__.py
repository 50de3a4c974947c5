"""From values to text, LaTeX and HTML."""
