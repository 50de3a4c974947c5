"""Worked solutions in Italian, as data: a sentence and a formula a step."""
