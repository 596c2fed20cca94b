"""Estimates the sizes in a problem, and rescales it where the caller's units are failing."""
