"""Population by age, sex and education for 195 countries to 2100, after KC et al. (2013)."""

from importlib import import_module

__version__ = "0.4.0"
__all__ = ["Edition", "EdupopError", "__version__", "load"]

# Each is imported at its first use, since pandas takes most of a second. __init__.pyi has types.
_HOMES = dict.fromkeys(("load", "Edition"), "interface.api.edition")
_HOMES["EdupopError"] = "foundations.errors"


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'edupop' has no attribute {name!r}")
    return getattr(import_module(f"edupop.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
