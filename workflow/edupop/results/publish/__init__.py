"""Moving a validated build into results/<edition>/, with its manifest."""
