format_version: 1
description: >-
  Middle of the road, which is the medium scenario, after KC and Lutz (2017). docs/scenarios.md says
  which parts are confirmed.
extends: medium
