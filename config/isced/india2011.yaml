# This mapping is model-labelled.
format_version: 1
layout: table
kind: census
description: Census of India 2011, table C-8
files: education/india2011/DDW-0000C-08.xlsx
country: IND
year: 2011
columns: {age: Age-group}
where:
  Area Name: INDIA
  Total/: Total # the first line of the heading Total/Rural/Urban
categories:
  # Table 2 counts illiterates as having no education, even if they once went to school.
  Illiterate: no_education
  # Literate, but with no level reported. Some never went to school and some left early. They are
  # put with the literates below primary, since the census's mark of no education is illiteracy.
  Literate without educational level: incomplete_primary
  Below primary: incomplete_primary
  Primary: primary # class 5
  Middle: lower_secondary # class 8 ends ISCED 2
  # Doubtful: class 10 ends with a certificate, but is only the first half of ISCED 3. The report's
  # Table 7 counts it as upper secondary, and India's later cohorts follow that table.
  Matric/Secondary: upper_secondary
  Higher secondary/Intermediate Pre-University/Senior secondary: upper_secondary
  # Doubtful: some diplomas follow class 10, but most run past class 12, as ISCED 4 or 5B.
  Non-technical diploma or certificate not equal to degree: post_secondary
  Technical diploma or certificate not equal to degree: post_secondary
  Graduate & above: post_secondary
  # Literates whose level could not be classified
  Unclassified: [incomplete_primary, primary, lower_secondary, upper_secondary, post_secondary]
ignored: Literate # the sum of all levels but Illiterate
