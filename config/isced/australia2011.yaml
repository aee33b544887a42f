# This mapping is model-labelled. B16 gives years of school and B40 gives later qualifications.
# Their A files hold all figures for men and women, so the B files are not needed.
format_version: 1
layout: table
kind: census
description: Census of Population and Housing 2011, tables B16 and B40
files:
  - education/australia2011/2011Census_B16A_AUST_CED_short.csv
  - education/australia2011/2011Census_B40A_AUST_CED_short.csv
country: AUS
year: 2011
split_headings: _ # as in F_Y12e_25_34
sum_over: region_id
sexes: {P: ignored}
ages:
  "15_19": ignored # B16 leaves out pupils, so its teenagers are not typical of their age
categories:
  DNGTS: no_education # did not go to school
  Y8b: [incomplete_primary, primary] # Year 8 or below; primary school ends with Year 6 or 7
  Y9e: primary
  Y10e: lower_secondary # Year 10 ends ISCED 2
  Y11e: lower_secondary
  Y12e: upper_secondary
  Hghst_yr_schl_ns: not_stated

# The tables are not cross-classified. Holders of diplomas and degrees are assumed to be those
# with most years of school.
take_from_highest:
  files: 2011Census_B40A_AUST_CED_short.csv
  split_headings: _
  sum_over: region_id
  sexes: {P: ignored}
  ages:
    "15_24": 20-24 # assumed: few hold a diploma or degree before 20
  categories:
    PGrad_Deg: post_secondary
    GradDip_and_GradCert: post_secondary
    BachDeg: post_secondary
    AdvDip_and_Dip: post_secondary
  # These people stay at their year of school. Doubtful: Certificate III is ISCED 3 and IV is
  # ISCED 4, but B40 merges them and does not say who also finished Year 12. Leaving them out
  # understates both upper secondary and post-secondary education.
  not_counted: [Cert_III_IV, Cert_I_II, Cert_Levl_nfd, Lev_Edu_IDes, Lev_Edu_NS]
  ignored: Cert_Lev_Tot
