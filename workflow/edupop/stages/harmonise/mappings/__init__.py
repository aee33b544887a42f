"""The mapping files, config/isced/<source>.yaml, which say how to read an education source."""
