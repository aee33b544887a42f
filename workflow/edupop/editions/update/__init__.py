"""`edupop update`: building each new or changed WPP revision, unattended."""
