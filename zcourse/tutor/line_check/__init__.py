"""«Controlla i miei passaggi»: checking a student's own working, line by line."""
