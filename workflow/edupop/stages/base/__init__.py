"""The base-year population by age, sex and education."""
