"""What is tried when a pass ends without a confirmed answer. Begin with `table.py`."""
