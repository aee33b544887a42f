"""The settings of companions."""

from edupop.settings.yaml_file import Schema


class EnrolmentSettings(Schema):
    pass


class StabilisationSettings(Schema):
    pass


class LongRangeSettings(Schema):
    pass
