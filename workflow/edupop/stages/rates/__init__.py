"""Stage 6: fertility rates and life tables by education."""
