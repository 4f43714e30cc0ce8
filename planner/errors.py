"""The errors a user can meet. Each message names the cause and the fix."""


class PlannerError(Exception):
    """Something could not be done. The command line exits with status 1."""


class InputError(PlannerError, ValueError):
    """What was asked is wrong or impossible, and nothing was stored. Exit status 2."""
