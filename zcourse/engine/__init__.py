"""The exact mathematics: scalars, sequences and transforms, systems. It knows no text."""
