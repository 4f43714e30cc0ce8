"""History as pandas frames, charts and the HTML page."""
