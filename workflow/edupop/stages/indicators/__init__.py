"""Indicators of a projection, as functions on arrays with any leading axes."""
