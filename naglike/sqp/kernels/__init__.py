"""The compiled base of the State, and the arithmetic on it that several jobs share."""
