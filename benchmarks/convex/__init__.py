"""Convex problems built backwards from their answers, so that every verdict can be checked.

Each is feasible and bounded, and its least value is known. A seed picks the objective, the rows,
how they are written, the start, the units and whether there are derivatives.
"""
