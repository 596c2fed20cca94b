"""A module for each reliability set. Its `tasks(request)` must work on every earlier naglike."""
