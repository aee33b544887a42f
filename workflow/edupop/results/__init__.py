"""What is done with finished tables: publish, verify, trace, compare, export and report."""
