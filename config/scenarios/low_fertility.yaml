format_version: 1
description: >-
  Fertility 20% below medium by 2030, and 25% by 2050 (KC et al. 2013, 3.6).
fertility:
  scale: { 2030: 0.8, 2050: 0.75 }
