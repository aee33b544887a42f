"""Stage 4: the base-year population by age, sex and education."""
