"""Launching JupyterLab, building notebooks, exporting pages."""
