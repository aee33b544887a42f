"""The schemas of config/isced/<source>.yaml, which say how to read an education source."""
