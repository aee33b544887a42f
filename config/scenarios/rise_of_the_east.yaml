format_version: 1
description: >-
  Fewer people move, and more of them to South and South-East Asia. The story is from KC et al.
  (2013, 3.6), which gives no figures. The multipliers are edupop's own.
migration:
  - { flow: emigration, scale: { 20: 0.75 } }
  - { flow: immigration, areas: [Europe, Northern America], scale: { 20: 0.5 } }
  - { flow: immigration, areas: [Southern Asia, South-Eastern Asia], scale: { 20: 2 } }
