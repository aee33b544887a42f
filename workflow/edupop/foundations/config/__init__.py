"""Finding, reading and checking the YAML files under config/."""
