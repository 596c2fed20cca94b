"""The root finders' method. It knows no NAG name or code, and prints nothing.

hybrid.py   runs MINPACK's HYBRD, and follows its iterate
newton.py   tests each success, and goes on from one that is no root
"""
