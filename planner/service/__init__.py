"""The use cases. Each takes an `Actor`, is one transaction, and returns a typed result with its warnings."""
