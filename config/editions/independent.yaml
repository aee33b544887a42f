format_version: 1
extends: wic2013
description: >-
  As wic2013, without the Wittgenstein Centre's 2018 reconstruction. Education in most countries
  is modelled from Table 7 and Barro and Lee's age profiles, not observed.
education_sources: [ranked]
ranking:
  sources:
    [india2011, usa2005, slovakia2021, brazil2022, canada2016, australia2011, eurostat_lfs,
     table7_barro_lee, kc2013_table7, barro_lee, uis]
  last: [australia2011]
  # The blend ranks above Barro and Lee's own figures, which lack lower secondary education.
  kinds: [census, register, survey, model, reconstruction, compilation]
education_donors: [table7_barro_lee]
