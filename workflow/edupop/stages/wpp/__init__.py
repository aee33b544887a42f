"""Stage 2: the UN's World Population Prospects in one tidy form."""
