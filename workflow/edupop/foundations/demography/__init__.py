"""Pure demography on arrays: the life table, the projection step and attainment trends."""
