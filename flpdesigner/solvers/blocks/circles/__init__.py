"""The first stage: departments as circles that flows attract and that repel each other."""
