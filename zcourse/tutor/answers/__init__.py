"""Reading an answer, comparing it with its key, and saying what is wrong with it."""
