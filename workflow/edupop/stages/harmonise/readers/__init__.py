"""One reader for each layout of education source. Every reader yields observations."""
