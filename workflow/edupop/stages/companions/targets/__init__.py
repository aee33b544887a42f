"""The tables of the targets `enrolment`, `stabilisation` and `long_range`."""
