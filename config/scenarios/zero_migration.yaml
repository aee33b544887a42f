format_version: 1
description: >-
  No migration from the base year on.
migration: { scale: 0 }
