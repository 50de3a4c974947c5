"""Content: the figures and demos of each lesson, in a module numbered like its notebook. `catalog` lists them."""
