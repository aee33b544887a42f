import re

import pytest
import yaml

from building import CATALOG
from edupop.editions.load import load_edition
from edupop.editions.plan import Plan
from edupop.editions.scope import edition_names
from edupop.foundations.config import SIZE_LIMIT, Layer, merge, read_yaml
from edupop.foundations.errors import EdupopError
from edupop.foundations.folders import PROJECT
from edupop.pipeline.source_files import Registry
from edupop.stages.indicators import plan as indicators


def load(tmp_path, content):
    path = tmp_path / "mine.yaml"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return load_edition(tmp_path, [Layer(str(path), read_yaml(path))])[1]


def edition(tmp_path, name, text):
    (tmp_path / "config/editions").mkdir(parents=True, exist_ok=True)
    (tmp_path / f"config/editions/{name}.yaml").write_text(text)


@pytest.mark.parametrize(
    "content",
    [
        "migration: {scale: 0.5}",
        "format_version: 1\nmigration:\n  scale: '0.5'\nfertility:\ntargets:\n",
        "migration:\r\n\xa0\xa0scale:\xa05e-1\r\nmigrants_education: OWN".encode("utf-16"),
    ],
)
def test_a_change_leaves_the_other_defaults(tmp_path, defaults, content):
    migration = defaults.migration.model_copy(update={"scale": 0.5})
    assert load(tmp_path, content) == defaults.model_copy(update={"migration": migration})


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("migraton: {scale: 1}", "unknown key 'migraton'. Did you mean 'migration'?"),
        ("mortality: {e15_gap: {mal: 1}}", "'mortality.e15_gap.mal'. Did you mean 'male'?"),
        ("migration: {scale: -1}", "'migration.scale' is -1"),
        ("migration: {scale: .nan}", "finite"),
        ("migration: {scale: yes}", "Give a number"),
        ("migration:\n  scale: 0,5", "Write decimals with a point"),
        ("migration: 3", "'migration' must hold 'key: value' lines"),
        ("gompertz: {alpha_shifts: [0, 0]}", "Give six numbers"),
        ("targets: [high]", "'comparison'"),
        ("checksums: {a: b}", "64 hexadecimal digits"),
        ("targets: []\ntargets: []", "line 2: the key 'targets' is given twice"),
        ("a: [1\nb: 2", "line 2: not valid YAML"),
        ("- a", "must hold 'key: value' lines"),
        ("format_version: 2", "Upgrade edupop"),
        ("a: &a [*a]", "line 1: not valid YAML: *a is not defined"),
        pytest.param("#" * (SIZE_LIMIT + 1), "over the limit of 1 MB", id="huge"),
    ],
)
def test_a_mistake_names_its_file_and_key(tmp_path, content, expected):
    with pytest.raises(EdupopError, match=f"mine.yaml.*{re.escape(expected)}"):
        load(tmp_path, content)


def single_keys(settings):
    """Yield each key, and each section, as a config that sets nothing else."""
    for key, value in settings.items():
        yield {key: value}
        if isinstance(value, dict) and key != "thresholds":  # of which a user's replace all
            yield from ({key: inner} for inner in single_keys(value))


@pytest.mark.parametrize("name", ["bundled", "wic2013", "world2024"])
def test_a_key_at_its_own_default_changes_nothing(tmp_path, name):
    chosen = Layer("test", {"edition": name})
    usual = load_edition(tmp_path, [chosen])[1]
    configs = list(single_keys(usual.model_dump(mode="json")))
    assert {"probabilistic": {"terms": 31}} in configs
    for config in configs:
        assert load_edition(tmp_path, [chosen, Layer("mine", config)])[1] == usual, config


@pytest.mark.parametrize(
    "config",
    [
        {"ranking": {"within_years": 10}},
        {"probabilistic": {"terms": 11}},
        {"probabilistic": {"ranges": {"low_tfr": 0.3}}},
        {"probabilistic": {"errors": "papers"}},
        {"wpp": {"source": "wpp2019"}},
    ],
)
def test_a_changed_key_switches_no_other(tmp_path, config):
    chosen = [Layer("test", {"edition": "world2024"})]
    usual = load_edition(tmp_path, chosen)[1].model_dump(mode="json")
    edition(tmp_path, "world2024", yaml.dump(config | {"description": usual["description"]}))
    assert load_edition(tmp_path, chosen)[1].model_dump(mode="json") == merge(usual, config)


def test_the_sources_of_education_do_not_choose_the_years_of_school(tmp_path):
    keys = {"edition": "wic2013", "education_sources": "edupop_estimates"}
    settings, areas = (
        load_edition(tmp_path, [Layer("test", keys)])[1],
        edition_names(tmp_path, CATALOG.geography),
    )
    files = indicators.additions(tmp_path, settings, Registry(tmp_path, {}), areas).files
    assert {source for source, _ in files} == {"school_systems"}


def test_an_edition_extends_another(tmp_path):
    edition(tmp_path, "calm", "extends: wic2013\nmigration: {scale: 0}")
    name, settings = load_edition(tmp_path, [Layer("test", {"edition": "calm"})])
    assert (name, settings.wpp.source, settings.migration.scale) == ("calm", "wpp2010", 0)


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("loop", "extends: loop", "circle"),
        ("orphan", "extends: wic2031", "orphan.yaml.*Did you mean 'wic2013'"),
        ("bare", "description: no sources", "bare.yaml: 'education_sources' is missing"),
        ("half", "education_sources: [kc2013_table7]", "half.yaml: 'wpp' is missing"),
        ("typo", "extends: bundled\nwpp: {sorce: x}", "typo.yaml: unknown key 'wpp.sorce'"),
        ("two words", "extends: bundled", "Rename the file"),
        ("logs", "extends: bundled", "Rename the file"),
    ],
)
def test_a_faulty_edition_is_named(tmp_path, name, text, expected):
    edition(tmp_path, name, text)
    with pytest.raises(EdupopError, match=expected):
        load_edition(tmp_path, [Layer("test", {"edition": name})])


def test_the_conda_environment_has_the_pinned_versions():
    pinned = {
        line.split(" ;")[0] for line in (PROJECT / "requirements.txt").read_text().split("\n")
    }
    environment = yaml.safe_load((PROJECT / "environment.yml").read_text())
    wanted = set(environment["dependencies"][-1]["pip"])
    assert wanted <= pinned
    declared = re.search(
        r"\ndependencies = \[(.*?)\]", (PROJECT / "pyproject.toml").read_text(), re.S
    )
    assert {pin.split("==")[0] for pin in wanted} == set(re.findall(r'"([\w-]+)', declared[1]))


def test_the_comparison_needs_the_published_base_year(tmp_path):
    with pytest.raises(EdupopError, match="base year, 2010, and this edition's is 2020"):
        Plan(tmp_path, [Layer("test", {"base_year": 2020, "targets": ["comparison"]})])
