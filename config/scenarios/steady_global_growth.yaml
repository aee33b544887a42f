format_version: 1
description: >-
  More people move, above all to rich countries. The story is from KC et al. (2013, 3.6), which
  gives no figures. The multipliers are edupop's own.
migration:
  - { flow: emigration, scale: { 20: 1.25 } }
  - { flow: emigration, except: ssp_rich_oecd, scale: { 20: 1.2 } }
  - { flow: immigration, areas: ssp_rich_oecd, scale: { 20: 1.25 } }
