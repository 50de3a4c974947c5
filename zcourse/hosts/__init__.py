"""Where the course is shown: JupyterLab, the printed book, the live site."""
