# The rules of indicators, exports and the report.
