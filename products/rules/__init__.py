"""The exchange's rules as pure functions. Every figure comes in as a parameter."""
