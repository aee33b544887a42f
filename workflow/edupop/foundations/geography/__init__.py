"""Countries, their names and groups, and how the areas of each source map to them."""
