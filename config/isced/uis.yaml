# Each series counts those with at least one level, so their differences are the six categories.
format_version: 1
layout: uis
kind: compilation
description: UNESCO's compilation of censuses and surveys, by sex, for ages 25 and over together
files:
  - education/uis/ea_s1t8_ag25t99_f.csv
  - education/uis/ea_s1t8_ag25t99_m.csv
  - education/uis/ea_1t8_ag25t99_f.csv
  - education/uis/ea_1t8_ag25t99_m.csv
  - education/uis/ea_2t8_ag25t99_f.csv
  - education/uis/ea_2t8_ag25t99_m.csv
  - education/uis/ea_3t8_ag25t99_f.csv
  - education/uis/ea_3t8_ag25t99_m.csv
  - education/uis/ea_4t8_ag25t99_f.csv
  - education/uis/ea_4t8_ag25t99_m.csv
