"""Putting stages and results together: an edition's settings, its plan, and running a build."""
