# Eurostat's table edat_lfse_03. This mapping is model-labelled.
format_version: 1
layout: eurostat
kind: survey
description: EU Labour Force Survey, three levels by sex and broad age group from 15 to 64
files: education/eurostat_lfs/edat_lfse_03.tsv
categories:
  ED0-2: [no_education, incomplete_primary, primary, lower_secondary]
  ED3_4: [upper_secondary, post_secondary] # ISCED 4 is post-secondary
  ED5-8: post_secondary
ignored: [ED3-8, ED3_4GEN, ED3_4VOC] # sums and parts of the three above
