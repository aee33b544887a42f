"""Fertility rates and life tables by education."""
