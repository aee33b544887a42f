# This mapping is model-labelled. ISCED 1 is grades 1-6, ISCED 2 is 7-9 and ISCED 3 is 10-12.
format_version: 1
layout: table
kind: survey
description: Current Population Survey 2005, table 1 (civilians outside institutions)
files: education/usa2005/2005_Table_1.csv
country: USA
year: 2005
columns: {age: column 1} # each block's header names its sex
unit: thousands
zero: "-"
categories:
  None: no_education
  1st - 4th grade: incomplete_primary
  5th - 6th grade: [incomplete_primary, primary] # only grade 6 completes primary school
  7th - 8th grade: primary
  9th grade: lower_secondary
  10th grade: lower_secondary
  11th grade: lower_secondary # includes grade 12 without a diploma
  High school graduate: upper_secondary
  Some college no degree: upper_secondary # incomplete post-secondary, by Table 2
  Associate's degree, occupational: post_secondary
  Associate's degree, academic: post_secondary
  Bachelor's degree: post_secondary
  Master's degree: post_secondary
  Professional degree: post_secondary
  Doctoral degree: post_secondary
