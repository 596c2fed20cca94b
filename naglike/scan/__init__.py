"""Finds the NAG routines that a project's source files call. Nothing in them is ever run."""
