"""The use cases as a logged-in user may have them. Roles and projects are enforced here, and nowhere else."""
