format_version: 1
description: >-
  Fossil-fuelled development, after KC and Lutz (2017). docs/scenarios.md says which parts are
  confirmed.
extends: [low_mortality, high_migration]
fertility:
  - { except: ssp_rich_oecd, scale: { 2030: 0.8, 2050: 0.75 } }
  - { areas: ssp_rich_oecd, scale: { 2030: 1.2, 2050: 1.25 } }
education: { path: fast_track, weight: 0.5 } # midway between the fast track and the trend
