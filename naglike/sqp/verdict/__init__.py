"""Decides why a solve stops. Success is granted in `success.py` alone."""
