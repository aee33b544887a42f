import pytest

from synthetic_wpp import write_r_package


@pytest.fixture
def folder(tmp_path):
    """A synthetic revision in raw/wpp/2026/."""
    return write_r_package(tmp_path / "raw/wpp/2026")
