format_version: 1
extends: wpp_medium
description: The medium assumptions of WPP 2024, with education on its trend.
base_year: 2020
wpp:
  source: wpp2024
