"""What a student's notebook holds, found without running it."""
