"""The materials that a schedule assigns to its tasks, as demand."""
