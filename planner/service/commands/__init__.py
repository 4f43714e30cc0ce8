"""Use cases that store something."""
