"""The nightly run, the scheduler that starts it, and the dispatches that follow it."""
