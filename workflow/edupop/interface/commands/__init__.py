"""The commands of `edupop`. Each module has `add_arguments(parser)` and `run(arguments)`."""
