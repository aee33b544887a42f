# The rules of the probabilistic projections.
