# A mapping for the DHS Program's model datasets, which are of no real country.
format_version: 1
layout: dhs
synthetic: true
files: ZZMR61FL.DTA
school_systems:
  - { primary: 6, lower_secondary: 3, upper_secondary: 3 }
