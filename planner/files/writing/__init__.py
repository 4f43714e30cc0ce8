"""Files that we write: rows, templates and pages."""
