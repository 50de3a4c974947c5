"""The sheet format, its revisions, and each student's variant of an exercise."""
