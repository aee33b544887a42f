"""A revision's files as users get them: zipped, reissued, or in a whole package. All synthetic."""

import gzip
import io
import shutil
import zipfile

import numpy as np
import pandas as pd
import pytest
import rdata
from numpy.testing import assert_allclose

from edupop.editions.load import load_edition
from edupop.foundations.config import Layer
from edupop.foundations.demography.life_table import life_table
from edupop.foundations.dimensions import AGES, LIFE_TABLE_AGES
from edupop.foundations.errors import EdupopError
from edupop.pipeline.source_files import Registry, verify
from edupop.stages.wpp import panel
from edupop.stages.wpp.plan import revision_files
from synthetic_wpp import (
    FEW_AREAS,
    GROUPS,
    PERCENT,
    PERIODS,
    annual,
    annual_series,
    edit,
    long,
    read_edition,
    synthetic,
    write_r_data,
    write_r_package,
    write_un_csv,
)

GERMANY, KENYA, MADE = 0, 1, synthetic()
PEOPLE = "WPP2026_PopulationByAge5GroupSex_Medium"


@pytest.fixture(scope="module")
def downloads(tmp_path_factory):
    """The text of each of the UN's CSV files, by name."""
    paths = write_un_csv(tmp_path_factory.mktemp("downloads")).iterdir()
    unpacked = {
        x: gzip.decompress(x.read_bytes()) if x.suffix == ".gz" else x.read_bytes() for x in paths
    }
    return {x.name.removesuffix(".gz"): data for x, data in unpacked.items()}


def pack(path, members):
    path.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)


def planned(workdir, edition="wpp2026"):
    _, settings = load_edition(workdir, [Layer("the test", {"edition": edition})])
    keys, unused = revision_files(workdir, settings, Registry(workdir, {}))
    return [name for _, name in keys], unused


def reissue(ages=AGES):
    """Kenya, a tenth smaller in every year."""
    people, _, _, migrants = (x[1:2] for x in annual_series())

    def text(columns, **keys):
        parts = [
            long([404], 0.9 * v, x, Time=range(2000, 2101), **keys) for x, v in columns.items()
        ]
        table = pd.concat(parts, axis=1).reset_index().rename(columns={"country_code": "LocID"})
        return table.assign(Variant="Medium", SRB=105).to_csv(index=False)

    by_sex = {"PopFemale": people[:, :, 0, : len(ages)], "PopMale": people[:, :, 1, : len(ages)]}
    return {
        f"{PEOPLE}_Update.csv": text(by_sex, AgeGrpStart=ages),
        "WPP2026_Demographic_Indicators_Medium_Update.csv": text({"NetMigrations": migrants}),
        "WPP2026_TotalPopulationBySex_Medium_Update.csv": "Not a table that is read",
    }


def test_zipped_files_are_read_and_their_unpacked_copies_passed_over(
    tmp_path, downloads, monkeypatch
):
    monkeypatch.setattr(panel, "SIZE_LIMIT", 1000)  # so that they are streamed
    folder = tmp_path / "raw/wpp/2026"
    for name, data in downloads.items():
        pack(folder / name.replace(".csv", ".zip"), {name: data, "__MACOSX/._x": ""})
    (copy := folder / "unpacked" / f"{PEOPLE}.csv").parent.mkdir()
    copy.write_bytes(downloads[copy.name])
    people = read_edition(tmp_path)[0].population.values[KENYA, -1]
    assert_allclose(people, 1000 * MADE.thousands[1, 5])
    assert planned(tmp_path)[1] == [f"wpp/2026/unpacked/{PEOPLE}.csv"]
    copy.write_bytes(downloads[copy.name] + b"\n")
    with pytest.raises(EdupopError, match="the same table twice"):
        planned(tmp_path)
    (folder / f"{PEOPLE}.zip").write_bytes((folder / f"{PEOPLE}.zip").read_bytes()[:999])
    with pytest.raises(EdupopError, match=r"Medium\.zip cannot be unpacked.*cut short"):
        planned(tmp_path)


def test_an_unpacked_download_may_pass_the_usual_size_limit(tmp_path, monkeypatch):
    monkeypatch.setattr("edupop.pipeline.source_files.SIZE_LIMIT", 1)
    (path := tmp_path / "WPP2026_Life_Table.csv").write_text("Synthetic")
    registry = Registry(tmp_path, {})
    assert verify(path, registry.file(*registry.key_of(f"wpp/2026/{path.name}")))
    with pytest.raises(EdupopError, match="over the limit"):
        verify(path, registry.file(*registry.key_of(f"census/{path.name}")))


@pytest.mark.parametrize("zipped", [True, False])
def test_a_reissue_replaces_its_country_in_any_layout(tmp_path, downloads, zipped):
    folder = tmp_path / "raw/wpp/2026"
    if zipped:
        write_r_package(folder, by_age=True)
        pack(folder / "CSV_files_update.zip", reissue())
    else:
        pack(folder / "all.zip", downloads)
        (folder / "Kenya").mkdir()
        for name, text in reissue().items():
            (folder / "Kenya" / name).write_text(text)
    revision, _ = read_edition(tmp_path, warnings=(warnings := []))
    people, flows = revision.medium_population, revision.net_migration
    assert_allclose(people.values[KENYA], 900 * MADE.thousands[1, 5:])
    assert_allclose(people.values[GERMANY], 1000 * MADE.thousands[0, 5:])
    assert [set(people.method[x].ravel()) for x in (GERMANY, KENYA)] == [
        {"published"},
        {"reissued"},
    ]
    assert_allclose(flows.values[KENYA].sum(axis=(1, 2)), 900 * MADE.migrants[1, 5:].sum((1, 2)))
    assert "reissued" not in revision.death_rates.method
    assert len(warnings) == 1
    assert "reissue replaces figures of KEN" in warnings[0]
    assert "TotalPopulationBySex" in "".join(planned(tmp_path)[1])


def test_reissued_rates_give_the_summary_measures(tmp_path, folder, downloads):
    def kenya(data, column, factor):
        table = pd.read_csv(io.BytesIO(data)).query("LocID == 404")
        return table.assign(**{column: factor * table[column]}).to_csv(index=False)

    for name, column, factor in (
        ("Fertility_by_Age5", "ASFR", 1.1),
        ("Life_Table_Abridged_Medium_2026-2100", "mx", 1.2),
    ):
        text = kenya(downloads[f"WPP2026_{name}.csv"], column, factor)
        (folder / f"WPP2026_{name}_Update.csv").write_text(text)
    revision, _ = read_edition(tmp_path)
    assert_allclose(5 * revision.fertility.values[KENYA].sum(-1), 1.1 * MADE.tfr[1, 4:], rtol=2e-3)
    e0 = revision.life_expectancy
    assert_allclose(e0.values[KENYA, 2:], life_table(1.2 * MADE.mx[1, 6:]).e0, atol=0.1)
    assert list(e0.method[KENYA, :2, 0]) == ["published", "reissued"]


def test_a_reissue_that_lacks_some_ages_is_refused(tmp_path, folder):
    pack(folder / "update.zip", reissue(AGES[:-2]))
    with pytest.raises(
        EdupopError, match=r"Update\.csv has the populations of area 404.*truncated"
    ):
        read_edition(tmp_path)


def test_a_whole_package_is_read_at_any_depth_of_a_registered_folder(tmp_path):
    package = tmp_path / "raw/wpp/2024/wpp2024"
    write_r_data(package / "data")
    for path in write_r_package(package / "data-raw").iterdir():  # annual, in the real package
        path.write_text("country_code\t2001\n404\t1\n")
    (package / "data/mx1dt.rda").write_text("Not read")
    people = read_edition(tmp_path, "wpp2024")[0].population.values[KENYA, -1]
    assert_allclose(people, 1000 * MADE.thousands[1, 4])
    assert {"wpp/2024/wpp2024/data/mx1dt.rda", "wpp/2024/wpp2024/data-raw/tfr.txt"} < {
        *planned(tmp_path, "wpp2024")[1]
    }

    shutil.make_archive(tmp_path / "raw/wpp/2026/package", "zip", package)
    assert planned(tmp_path)[0][0] == "wpp/2026/package.zip"


def test_a_package_may_have_single_years_and_mothers_from_10_to_54(tmp_path):
    """As wpp2022 has. Its populations are those of 31 December."""
    folder, years = write_r_data(tmp_path / "raw/wpp/2026"), np.arange(1999, 2100)

    def save(name, columns, **keys):
        frame = pd.concat([long(FEW_AREAS, v, x, **keys) for x, v in columns.items()], axis=1)
        frame = frame.reset_index()
        frame = frame.astype(dict.fromkeys(frame.select_dtypes(exclude="number"), "category"))
        rdata.write_rda(folder / f"{name}.rda", {name: frame}, compression=None)

    single = np.repeat(annual(MADE.thousands, 2000.5) / 5, 5, axis=-1)[..., :101]
    single[..., -1] *= 5
    for name, part in (("popAge", years <= 2026), ("popprojAge", years > 2026)):
        (folder / f"{name}5dt.rda").unlink()
        by_sex = {"popF": single[:, part, 0], "popM": single[:, part, 1]}
        save(f"{name}1dt", by_sex, year=[*map(str, years[part])], age=range(101))
    save("migration1dt", {"mig": annual_series()[3]}, year=years + 1)
    shares = MADE.tfr[..., None] * 0 + [1, 9, *PERCENT[1:-1], 0.5, 0.5]
    save("percentASFR5dt", {"pasfr": shares}, period=PERIODS, age=GROUPS[2:11])

    revision, catalog = read_edition(tmp_path)
    assert catalog.base_year == 2025
    totals = revision.medium_population.values[KENYA].sum(axis=-1)
    assert_allclose(totals, 1000 * MADE.thousands[1, 5:].sum(axis=-1), rtol=2e-4)
    assert_allclose(revision.fertility.values[KENYA], MADE.tfr[1, 4:, None] * PERCENT / 500)
    net = revision.net_migration.values[KENYA].sum(axis=(1, 2))
    assert_allclose(net, 1000 * MADE.migrants[1, 5:].sum(axis=(1, 2)))


def test_life_tables_that_end_at_85_are_extended_but_a_lost_row_is_not(tmp_path, folder):
    """As in wpp2017, whose early populations also end at 80+."""
    path, true = folder / "mxF.txt", life_table(MADE.mx[1, :, 0])
    whole = path.read_text()
    edit(path, 404, PERIODS, lambda x: np.vstack([x[:18], 1 / true.ex[:, 18], x[19:] * np.nan]))
    people, nobody = MADE.thousands[1, 0, 0], [np.nan] * 4
    edit(folder / "popF.txt", 404, "2000", lambda _: [*people[:16], sum(people[16:]), *nobody])
    revision, _ = read_edition(tmp_path)
    mx = revision.death_rates
    assert_allclose(life_table(mx.values[KENYA, :, 0]).e0, true.e0[4:], atol=1e-5)
    assert_allclose(mx.values[KENYA, :, 0, 18:20], MADE.mx[1, 4:, 0, 18:20], rtol=0.1)
    assert list(mx.method[KENYA, 0, 0, 17:19]) == ["published", "derived"]
    past, later = revision.past_population, MADE.thousands[1, 1, 0, 16:]
    assert_allclose(past.values[KENYA, 0, 0, 16:], 1000 * sum(people[16:]) * later / sum(later))
    assert list(past.method[KENYA, 0, 0, 15:17]) == ["published", "derived"]
    path.write_text("\n".join(whole.splitlines()[:-2]))
    with pytest.raises(EdupopError, match=r"mxF\.txt has no row for SDN.*age 95"):
        read_edition(tmp_path)


def test_csv_files_by_five_year_period_give_the_packages_figures(tmp_path):
    (folder := tmp_path / "raw/wpp/2026").mkdir(parents=True)

    def save(name, columns, times=PERIODS, **keys):
        parts = [long(FEW_AREAS, v, x, Time=times, **keys) for x, v in columns.items()]
        table = pd.concat(parts, axis=1).rename_axis(index={"country_code": "LocID"})
        table.assign(Variant="Medium").to_csv(folder / f"WPP2024_{name}.csv")

    people, e0 = annual_series()[0], life_table(MADE.mx).e0
    by_sex = {"PopFemale": people[:, :, 0], "PopMale": people[:, :, 1]}
    save("PopulationByAgeSex_Medium", by_sex, range(2000, 2101), AgeGrpStart=AGES)
    save("Life_Table_Medium", {"mx": MADE.mx}, Sex=["Female", "Male"], AgeGrpStart=LIFE_TABLE_AGES)
    save("Fertility_by_Age", {"PASFR": MADE.tfr[..., None] * 0 + PERCENT}, AgeGrpStart=AGES[3:10])
    columns = {"TFR": MADE.tfr, "SRB": MADE.tfr * 0 + 1.05, "LExFemale": e0[..., 0]}
    columns |= {"LExMale": e0[..., 1], "NetMigrations": MADE.migrants.sum(axis=(2, 3))}
    save("Period_Indicators_Medium", columns)
    revision, catalog = read_edition(tmp_path)
    assert catalog.base_year == 2025
    assert_allclose(revision.medium_population.values[KENYA], 1000 * MADE.thousands[1, 5:])
    assert_allclose(revision.net_migration.values[KENYA], 1000 * MADE.migrants[1, 5:], atol=0.1)
    assert_allclose(revision.fertility.values[KENYA], MADE.tfr[1, 4:, None] * PERCENT / 500)


def test_populations_in_whole_thousands_get_a_warning(tmp_path, folder):
    read_edition(tmp_path, warnings=(warnings := []))
    assert warnings == []
    for path in folder.glob("pop*"):
        pd.read_csv(path, sep="\t").round().to_csv(path, sep="\t", index=False)
    read_edition(tmp_path, warnings=warnings)
    assert "rounded to whole thousands" in warnings[0]
