"""What lives in the browser. A view takes events and says what to draw; a host puts it on a page."""
