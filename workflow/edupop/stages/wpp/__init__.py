"""The UN's World Population Prospects in one tidy form."""
