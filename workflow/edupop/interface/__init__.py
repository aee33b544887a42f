"""What users call: the command line, and `edupop.load`."""
