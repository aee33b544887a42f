"""Education sources as shares of six categories by sex and five-year age."""
