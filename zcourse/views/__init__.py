"""What lives in the browser: the view of a demo."""
