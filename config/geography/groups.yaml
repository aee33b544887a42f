# Named groups of countries, for scenarios and indicators. A member is a country's name or code, a
# sub-region or a region. This file in a working folder adds to the packaged one.
# These lists are model-labelled.
format_version: 1
groups:
  # The report does not list its high-HIV countries. These are the African countries whose life
  # expectancy in Table 5 equals WPP 2010's in 2010-2020, as section 3.3 prescribes for them.
  high_hiv:
    [AGO, BDI, BEN, BFA, BWA, CAF, CIV, CMR, COD, COG, DJI, ERI, ETH, GAB, GHA, GIN, GMB, GNB, GNQ,
     KEN, LBR, LSO, MLI, MOZ, MWI, NAM, NGA, RWA, SLE, SWZ, TCD, TGO, TZA, UGA, ZAF, ZMB, ZWE]

  # The three groups of the SSPs. Members of the OECD with a high income in 2010:
  ssp_rich_oecd:
    [AUS, AUT, BEL, CAN, CHE, CZE, DEU, DNK, ESP, EST, FIN, FRA, GBR, GRC, HUN, IRL, ISL, ISR, ITA,
     JPN, KOR, LUX, NLD, NOR, NZL, POL, PRT, SVK, SVN, SWE, USA]
  # Countries with a TFR above 2.9 in 2005-2010 in Table 3:
  ssp_high_fertility:
    [AFG, AGO, BDI, BEN, BFA, BOL, CAF, CIV, CMR, COD, COG, COM, DJI, ERI, ETH, FSM, GAB, GHA, GIN,
     GMB, GNB, GNQ, GTM, GUF, HND, HTI, IRQ, JOR, KEN, LAO, LBR, LSO, MDG, MLI, MOZ, MRT, MWI, MYT,
     NAM, NER, NGA, PAK, PHL, PNG, PRY, PSE, RWA, SAU, SDN, SEN, SLB, SLE, SOM, STP, SWZ, SYR, TCD,
     TGO, TJK, TLS, TON, TZA, UGA, VUT, WSM, YEM, ZMB, ZWE]
  # All others:
  ssp_low_fertility:
    [ABW, ALB, ANT, ARE, ARG, ARM, AZE, BGD, BGR, BHR, BHS, BIH, BLR, BLZ, BRA, BRB, BRN, BTN, BWA,
     CHL, CHN, COL, CPV, CRI, CUB, CYP, DOM, DZA, ECU, EGY, ESH, FJI, GEO, GLP, GRD, GUM, GUY, HKG,
     HRV, IDN, IND, IRN, JAM, KAZ, KGZ, KHM, KWT, LBN, LBY, LCA, LKA, LTU, LVA, MAC, MAR, MDA, MDV,
     MEX, MKD, MLT, MMR, MNE, MNG, MTQ, MUS, MYS, NCL, NIC, NPL, OMN, PAN, PER, PRI, PRK, PYF, QAT,
     REU, ROU, RUS, SGP, SLV, SRB, SUR, THA, TKM, TTO, TUN, TUR, UKR, URY, UZB, VCT, VEN, VIR, VNM,
     ZAF]
