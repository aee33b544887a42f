# Barro and Lee (2013), version 2.2. This mapping is model-labelled.
format_version: 1
layout: barro_lee
kind: reconstruction
description: Barro and Lee's reconstruction from censuses, by sex and five-year age group
files:
  - education/barro_lee/BL2013_F_v2.2.csv
  - education/barro_lee/BL2013_M_v2.2.csv
categories:
  lu: no_education
  lp-lpc: incomplete_primary
  lpc: primary
  ls-lsc: [primary, lower_secondary] # some secondary, which may end before or after the lower cycle
  lsc: upper_secondary
  lh-lhc: [upper_secondary, post_secondary] # some tertiary, which includes short degrees
  lhc: post_secondary
