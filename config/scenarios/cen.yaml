format_version: 1
description: >-
  Constant enrolment numbers (KC et al. 2013, 3.5).
education: { path: cen }
