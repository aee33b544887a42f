format_version: 1
description: >-
  Every country expands schooling at the pace of the fastest (KC et al. 2013, 3.5).
education: { path: fast_track }
