"""The one step from what was written to what it means. All other code takes its result."""
