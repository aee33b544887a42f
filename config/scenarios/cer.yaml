format_version: 1
description: >-
  Constant enrolment rates (KC et al. 2013, 3.5).
education: { path: cer }
