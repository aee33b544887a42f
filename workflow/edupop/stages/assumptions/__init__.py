"""Stage 5: the paths of fertility, mortality, migration and education."""
