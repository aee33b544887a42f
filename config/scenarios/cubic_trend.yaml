format_version: 1
description: >-
  The global education trend of KC et al. (2008).
education: { path: cubic_trend }
