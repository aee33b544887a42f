# This mapping is model-labelled.
format_version: 1
layout: table
kind: census
description: Census of Population 2016, education highlight table 1
files: education/canada2016/98-402-X2016010-T1-CANPR-eng.csv
country: CAN
year: 2016
columns: {sex: Sex, age: Age}
where: {Geographic name: Canada}
tolerance: 30 # each of the seven counts in a row is rounded at random to a multiple of 5
total: Total - Highest certificate, diploma or degree (2016 counts)
categories:
  No certificate, diploma or degree (2016 counts):
    [no_education, incomplete_primary, primary, lower_secondary]
  Secondary (high) school diploma or equivalency certificate (2016 counts): upper_secondary
  # Doubtful: taken as ISCED 4, since the census ranks it above the high school diploma, although
  # not every holder has that diploma and Quebec's vocational diploma is earned at secondary level.
  Apprenticeship or trades certificate or diploma (2016 counts): post_secondary
  College, CEGEP or other non-university certificate or diploma (2016 counts): post_secondary
  University certificate or diploma below bachelor level (2016 counts): post_secondary
  University certificate, diploma or degree at bachelor level or above (2016 counts): post_secondary
ignored: "* (% distribution 2016)"
