# Jumps in a WPP revision that you vouch for (docs/revisions.md). One that the revision's other
# figures account for needs no entry, unless `wpp.strict` is set. An entry applies to every revision,
# and its jump then passes with no warning. `years` spans the jump; a period counts by its first year.
# `up_to` is the factor, or the years of life, allowed in place of the limit. For example:
#   - { country: RWA, check: e0, years: [1985, 1995], up_to: 30, reason: Genocide }
format_version: 1
shocks:
