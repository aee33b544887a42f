format_version: 1
description: >-
  The edition's own assumptions, with the Global Education Trend.
