"""The use cases of the web app. Each says once which roles may call it; the service does the work."""
