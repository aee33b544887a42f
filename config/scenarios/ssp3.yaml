format_version: 1
description: >-
  Regional rivalry, after KC and Lutz (2017). docs/scenarios.md says which parts are confirmed.
extends: [high_mortality, low_migration, cer]
fertility:
  - { except: ssp_rich_oecd, scale: { 2030: 1.2, 2050: 1.25 } }
  - { areas: ssp_rich_oecd, scale: { 2030: 0.8, 2050: 0.75 } }
