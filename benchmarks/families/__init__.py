"""Seeded families of models, written as people write them. Each is feasible and bounded.

What they are judged against comes from mathematics, HiGHS or SciPy, and never from naglike.
"""
