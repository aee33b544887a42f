"""The settings of probabilistic."""

from edupop.settings.yaml_file import Schema


class ProbabilisticSettings(Schema):
    pass
