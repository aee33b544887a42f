# This mapping is model-labelled.
format_version: 1
layout: table
kind: census
description: Population and Housing Census 2021, table RV_O_040
files: education/slovakia2021/RV_O_040_R_SR_SK.CSV
country: SVK
year: 2021
columns: {sex: Pohlavie, age: Vek, education: Vzdelanie, value: abs.}
sum_over: Súčasná ekonomická aktivita
omitted: zero # the file lists only the combinations that occur
categories:
  bez ukončeného vzdelania – osoby vo veku 0-14 rokov: [no_education, incomplete_primary]
  # No completed level. The census has no label for leaving the first stage early.
  bez školského vzdelania – osoby vo veku 15 rokov a viac: [no_education, incomplete_primary]
  základné vzdelanie - 1. stupeň základnej školy: primary
  základné vzdelanie - 2. stupeň základnej školy: lower_secondary
  # Basic school with no stage given. Unqualified, the term means the whole school.
  základné vzdelanie (bližšie neuvedené): lower_secondary
  # Doubtful: short training with no certificate of apprenticeship, taken as ISCED 2C
  stredné odborné (učňovské) vzdelanie bez maturity a bez výučného listu (zaškolenie, zaučenie): lower_secondary
  # Vocational school without the maturita is ISCED 3C.
  stredné odborné (učňovské) vzdelanie bez maturity s výučným listom: upper_secondary
  stredné odborné (učňovské) vzdelanie bez maturity s vysvedčením o záverečnej skúške: upper_secondary
  stredné odborné (učňovské) vzdelanie bez maturity (bližšie neuvedené): upper_secondary
  úplné stredné vzdelanie s maturitou odborné (učňovské) s výučným listom: upper_secondary
  úplné stredné vzdelanie s maturitou odborné: upper_secondary
  úplné stredné vzdelanie s maturitou všeobecné: upper_secondary
  úplné stredné vzdelanie s maturitou (bližšie neuvedené): upper_secondary
  # Doubtful: follow-up courses end in the maturita, but come after a completed ISCED 3 programme.
  # They are taken as ISCED 4, in line with the census, which lists them as higher vocational.
  vyššie odborné vzdelanie nadstavbové (maturita absolventov učebných odborov stredných odborných škôl): post_secondary
  vyššie odborné vzdelanie pomaturitné (pomaturitné kvalifikačné): post_secondary
  vyššie odborné vzdelanie vyššie odborné (absolventská skúška, absolventský diplom): post_secondary
  vyššie odborné vzdelanie (bližšie neuvedené): post_secondary
  vysokoškolské vzdelanie - 1. stupeň (Bc.): post_secondary
  vysokoškolské vzdelanie - 2. stupeň (Ing.; Mgr.; MUDr.; a i.): post_secondary
  vysokoškolské vzdelanie - 3. stupeň (PhD.; a i.): post_secondary
  vysokoškolské vzdelanie (bližšie neuvedené): post_secondary
  nezistené: not_stated
