"""The course in JupyterLab: launching it, the student's folder, and what runs when a page opens."""
