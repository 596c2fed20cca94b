"""Joins the routines to the store in `naglike.evaluations`.

optimizers.py   the engine, and callbacks in the Toolbox's form
equations.py    the root finders
journal.py      `read_journal`. Users' pickles name this module, so it must stay here
"""
