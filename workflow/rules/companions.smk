# The rules of the companion analyses.
