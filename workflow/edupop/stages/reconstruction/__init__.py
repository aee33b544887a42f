"""The base year's population by education, projected back to 1970."""
