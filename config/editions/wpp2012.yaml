format_version: 1
extends: wpp_medium
description: The medium assumptions of WPP 2012, with education on its trend.
base_year: 2010
wpp:
  source: wpp2012
