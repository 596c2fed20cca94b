"""The SQP method, as a state machine driven by reverse communication.

It knows no NAG name or code, calls no user function and prints nothing. Begin with `engine.py`.
"""
