"""Frequency response, stability and classes of filters."""
