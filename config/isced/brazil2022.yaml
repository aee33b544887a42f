# This mapping is model-labelled.
format_version: 1
layout: table
kind: census
description: Censo Demográfico 2022, SIDRA table 10061 (ages 18 and over, of known colour or race)
files: education/brazil2022/tabela10061.xlsx
country: BRA
year: 2022
columns: {sex: Sexo} # education and age are in the headings
sum_over: [Unidade da Federação, Cor ou raça]
zero: "-"
categories:
  # Ensino fundamental spans ISCED 1 and 2, so not finishing it covers three levels.
  Sem instrução e fundamental incompleto: [no_education, incomplete_primary, primary]
  Fundamental completo e médio incompleto: lower_secondary
  Médio completo e superior incompleto: upper_secondary # Table 2: incomplete post-secondary
  Superior completo: post_secondary
