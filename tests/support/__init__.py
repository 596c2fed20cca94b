"""Shared by the tests: `problems` with known answers, and `drivers` for the four solvers."""
