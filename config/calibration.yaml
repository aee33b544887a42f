# How far a country strays from its scenario on its own: see docs/probabilistic.md.
# Written by tools/fit_calibration.py, from the errors of the UN's World Population Prospects 2010,
# 2012 and 2019 against the estimates of 2024. This file in a working folder replaces this one.
format_version: 1
base:
  scale: 0.0236
  size: -0.103
  flows: 0.273
  tfr: 0.262
  e0: -0.481
  tail: 1.16
  largest: 0.667
  world: 0.0271
  region: 0.0614
fertility:
  scale: 0.138
  size: -0.0468
  flows: 0.123
  tfr: 0.638
  e0: -0.391
  later: 0.216
  tail: 0.813
  largest: 2.18
  world: 0.0
  region: 0.0
  persistence: 0.95
  with_base: 0.355
mortality:
  scale: 1.54
  size: -0.0634
  flows: 0.164
  tfr: -0.0259
  e0: -0.676
  later: 0.255
  tail: 0.67
  largest: 15.4
  world: 0.0
  region: 0.2
  persistence: 0.95
  with_base: -0.0175
migration:
  scale: 0.00852
  size: -0.226
  flows: 0.376
  tfr: -0.303
  e0: -0.0024
  later: 0.0164
  tail: 1.32
  largest: 0.274
  world: 0.0
  region: 0.0452
  persistence: 0.565
  with_base: 0.173
