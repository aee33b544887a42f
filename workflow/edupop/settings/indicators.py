"""The settings of indicators."""

from edupop.settings.yaml_file import Schema


class IndicatorSettings(Schema):
    pass


class ExportSettings(Schema):
    pass
