"""The paths of fertility, mortality, migration and education."""
