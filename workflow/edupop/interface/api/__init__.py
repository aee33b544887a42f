"""The Python interface. `edupop.load` opens an edition, and docs/python.md shows what it gives."""
