"""The Risolutore: a student's own problem, read as printed and worked question by question."""
