format_version: 1
description: >-
  The fast track of KC et al. (2008): the cubic trend, raised to meet its milestones.
education: { path: milestones }
