"""Says what a point is, and which one a solve returns. Success is granted in `judge.py` alone."""
