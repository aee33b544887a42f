format_version: 1
description: >-
  Fertility 20% above medium by 2030, and 25% by 2050 (KC et al. 2013, 3.6).
fertility:
  scale: { 2030: 1.2, 2050: 1.25 }
