"""Plumbing for plain arrays: named fields over them, checked pointers, copies and checksums."""
