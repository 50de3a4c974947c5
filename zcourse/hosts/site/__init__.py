"""The browser as a host: the live site's builder, and the Python that runs in its worker."""
