"""Tries each front door on one problem: the point of the unit disc that is nearest to (3, 4).

`doors` has a function for each, and programs/ has the problem in each language.
"""
