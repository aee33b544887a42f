"""Methods from papers other than the 2013 report, and their targets. See docs/companions.md."""
