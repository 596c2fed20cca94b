"""Seeded systems of equations of mixed size, whose roots are known or are known not to exist."""
