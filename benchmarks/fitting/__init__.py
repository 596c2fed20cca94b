"""Fits and likelihoods, as laboratories and statisticians write them."""
