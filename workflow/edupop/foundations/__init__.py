"""The lowest layer: demography on arrays, file formats, geography, config files and errors."""
