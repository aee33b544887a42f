"""Source files: their registry, where they are found, and downloading them."""
