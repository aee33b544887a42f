"""Stage 3: education sources as shares of six categories by sex and five-year age."""
