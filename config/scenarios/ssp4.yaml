format_version: 1
description: >-
  Inequality, after KC and Lutz (2017). docs/scenarios.md says which parts are confirmed.
fertility:
  - { areas: ssp_high_fertility, scale: { 2030: 1.2, 2050: 1.25 } }
  - { except: ssp_high_fertility, scale: { 2030: 0.8, 2050: 0.75 } }
mortality: # high_mortality, in the high-fertility countries alone
  - { areas: ssp_high_fertility, except: high_hiv, add: { 85: -9 } }
  - { areas: high_hiv, except: ssp_low_fertility, add: { 5: -5, 85: -13 } }
education:
  # Fewer get through basic schooling, while an elite goes on as in the trend.
  - except: ssp_rich_oecd
    education: &basic [incomplete_primary, primary, lower_secondary]
    path: cer
  - { except: ssp_rich_oecd, education: *basic, scale: { 15: 0.9 } }
  - { areas: ssp_rich_oecd, path: cer }
  - { areas: ssp_rich_oecd, education: [upper_secondary, post_secondary], scale: { 15: 0.8 } }
