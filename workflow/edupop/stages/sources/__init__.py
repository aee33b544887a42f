"""The tables of the 2013 report (KC et al. 2013), read from their transcriptions."""
