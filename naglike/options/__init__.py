"""Optional parameters: one grammar, and one declarative table for each family of routines."""
