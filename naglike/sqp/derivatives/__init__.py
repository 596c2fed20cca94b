"""Estimates the derivatives that the caller leaves out, and checks those that it supplies."""
