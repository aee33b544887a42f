"""The school system that each cohort attended."""


class SchoolSystems:
    """Entry ages and durations by country and year."""
