"""From draft to rulebook: each step is an operation with its own permission check and log entry."""
