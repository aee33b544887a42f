"""The sections of the report. The package above says how to write one."""
