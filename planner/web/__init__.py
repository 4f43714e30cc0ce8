"""The web app: pages and a JSON API. Both parse, call `planner.access`, and show the answer."""
