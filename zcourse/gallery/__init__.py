"""The figures and demos of each lesson, a module a lesson."""
