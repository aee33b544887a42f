"""Each area of a synthetic table counts once and whole, or the table is refused."""

from itertools import product
from operator import getitem, itemgetter

import numpy as np
import pytest

from edupop.foundations.dimensions import EDUCATION
from edupop.foundations.errors import EdupopError
from national_tables import observe, read_case, save_text

LEVELS = {level: level for level in EDUCATION}
SEXES = ("Female", "Male")
AGES = [f"{age}-{age + 4}" for age in range(15, 70, 5)]


def districts(number, ages=1, seed=0, size=20_000):
    """Counts [sex, age, level] by name, for districts of unlike sizes and schooling."""
    random = np.random.default_rng(seed)
    shares = random.dirichlet([6] * 6, (number, 1, 1))
    sizes = size * random.lognormal(0, 0.5, (number, 1, 1, 1))
    counts = random.poisson(sizes * shares * np.ones((2, ages, 1)))
    return {f"D{n}": each for n, each in enumerate(counts)}


def with_provinces(areas, size, prefix="P", after=False):
    """Put the sum of every `size` areas before or after them."""
    listed, names = {}, list(areas)
    for n in range(0, len(names), size):
        own = {name: areas[name] for name in names[n : n + size]}
        province = {f"{prefix}{n}": sum(own.values())}
        listed |= own | province if after else province | own
    return listed


def shuffled(areas):
    return {str(x): areas[x] for x in np.random.default_rng(1).permutation(list(areas))}


@pytest.fixture
def add(tmp_path):
    def add(areas, **keys):
        rows = [
            [name, sex, age, *levels]
            for name, counts in areas.items()
            for sex, by_age in zip(SEXES, counts.tolist(), strict=True)
            for age, levels in zip(AGES, by_age, strict=False)
        ]
        path = save_text(tmp_path / "t.csv", [["Area", "Sex", "Age", *LEVELS], *rows])
        columns = {"sex": "Sex", "age": "Age"}
        return observe([path], columns=columns, categories=LEVELS, sum_over="Area", **keys)

    return add


def test_a_province_beside_its_districts_is_named_and_can_be_left_out():
    with pytest.raises(EdupopError, match="row 8: 'Capital' is the sum of 'capital east', 'capi"):
        read_case("nested_areas")
    women = read_case("nested_areas", without={"Area": ("Capital",)}).query("sex == 'female'")
    assert women["value"][0] / women["value"].sum() == pytest.approx(0.3293, abs=5e-5)


def test_a_population_is_not_doubled():
    with pytest.raises(EdupopError, match=r"'North' is the sum of .* So would 'coast', 'capital'"):
        read_case("doubled_population")
    found = read_case("doubled_population", without={"Area": ("North", "Coast", "Capital")})
    assert found["value"].sum() == pytest.approx(22.5e6, abs=5e4)


def three_levels():
    provinces = with_provinces(districts(12), 3)
    return {"P_region": provinces["P0"] + provinces["P3"]} | provinces


def provinces_first():
    return dict(sorted(with_provinces(districts(400), 20).items(), key=lambda x: x[0][0] != "P"))


NESTED = {
    "before": with_provinces(districts(6), 3),
    "after": with_provinces(districts(6), 3, after=True),
    "one district": {"P": districts(5)["D0"]} | districts(5),
    "one district, far away": districts(300) | {"P": districts(300)["D7"]},
    "three levels": three_levels(),
    "many": with_provinces(districts(600), 4),
    "provinces first": provinces_first(),
    "few, in any order": shuffled(with_provinces(districts(10), 5)),
    "many, in any order": shuffled(with_provinces(districts(90, ages=11, size=200_000), 15)),
    "equal shares": with_provinces(
        {f"D{n}": n * districts(1)["D0"] for n in (3, 4, 9, 11, 17, 30)}, 2
    ),
}


@pytest.mark.parametrize("rounding", [1, 10, 100])
@pytest.mark.parametrize("case", NESTED)
def test_nested_areas_are_refused(add, case, rounding):
    areas = {
        name: np.round(x / rounding).astype(int) * rounding for name, x in NESTED[case].items()
    }
    with pytest.raises(EdupopError, match=r"row \d+: '(P.*|D7)' is the sum of"):
        add(areas)


def test_a_province_is_found_despite_hidden_figures_and_in_thousands(add):
    areas = {x: np.round(n / 1000, 1).astype(object) for x, n in NESTED["before"].items()}
    areas["D1"][0, 0, 2] = areas["D4"][1, 0, 0] = "x"
    with pytest.raises(EdupopError, match="'P0' is the sum of 'd0', 'd1', 'd2'"):
        add(areas, unit="thousands", suppressed="x")


def test_a_province_with_a_column_of_its_own_is_found(tmp_path):
    rows = [["Province", "District", *LEVELS]]
    for name, counts in NESTED["before"].items():
        province = name if name.startswith("P") else rows[-1][0]
        rows.append([province, name if name != province else "Whole province", *counts[0, 0]])
    keys = {"sex": "both", "age": "25+", "sum_over": ["Province", "District"]}
    with pytest.raises(EdupopError, match="row 2: 'Whole province' is the sum of"):
        observe([save_text(tmp_path / "t.csv", rows)], categories=LEVELS, **keys)


@pytest.mark.parametrize(("number", "ages"), [(4, 1), (14, 1), (40, 1), (500, 1), (60, 11)])
@pytest.mark.parametrize("size", [3, 100, 20_000])
def test_distinct_areas_are_added_up(add, number, ages, size):
    areas = districts(number, ages, seed=number, size=size)
    assert add(areas)["value"].sum() == sum(areas.values()).sum()


@pytest.mark.parametrize("sizes", [[1, 1], [1] * 9, range(1, 11)])
def test_modelled_areas_with_equal_shares_are_added_up(add, sizes):
    areas = {f"D{n}": size * districts(1)["D0"] for n, size in enumerate(sizes)}
    assert add(areas)["value"].sum() == sum(areas.values()).sum()


def test_rows_listed_in_where_are_taken_on_trust(add):
    areas = NESTED["one district"]
    assert add(areas, where={"Area": list(areas)})["value"].sum() == sum(areas.values()).sum()


def test_an_area_without_men_was_cut_short():
    with pytest.raises(EdupopError, match=r"row 55: 'north' has no row for sex male.*cut short"):
        read_case("cut_export")


@pytest.fixture
def export(tmp_path):
    """Read the rows [area, sex, age, level, count] that `keep` leaves, sorted by these columns."""

    def export(keep, order=(0, 1, 2, 3), areas=None):
        areas = areas or districts(3, ages=3)
        labels = (list(areas), SEXES, AGES, EDUCATION)
        cells = sorted(product(range(3), range(2), range(3), range(6)), key=itemgetter(*order))
        rows = [[*map(getitem, labels, x), areas[f"D{x[0]}"][x[1:]]] for x in cells]
        header = ["Area", "Sex", "Age", "Level", "N"]
        columns = {"sex": "Sex", "age": "Age", "education": "Level", "value": "N"}
        path = save_text(tmp_path / "t.csv", [header, *keep(rows)])
        return observe([path], columns=columns, categories=LEVELS, sum_over="Area", omitted="zero")

    return export


@pytest.mark.parametrize(
    "order", [(0, 1, 2, 3), (0, 3, 2, 1), (1, 2, 3, 0), (3, 0, 1, 2), (2, 0, 1, 3)]
)
@pytest.mark.parametrize("lost", [1, 6, 12, 17])
def test_an_export_that_stops_early_is_refused_in_any_order(export, order, lost):
    with pytest.raises(EdupopError, match="cut short"):
        export(lambda rows: rows[:-lost], order)


@pytest.mark.parametrize("label", ["Female", "20-24", "primary"])
def test_an_area_that_lacks_a_large_group_is_refused(export, label):
    with pytest.raises(EdupopError, match=f"'d1' has no row for .*{label.lower()}"):
        export(lambda rows: [row for row in rows if not {"D1", label} <= set(row)])


def test_true_zeros_may_be_omitted(export):
    areas = districts(3, ages=3, size=8)
    areas["D2"][..., -1] = 0
    found = export(lambda rows: [row for row in rows if row[-1]], areas=areas)
    assert found["value"].sum() == sum(areas.values()).sum()


def test_a_level_with_no_row_at_all_is_not_zero(export):
    with pytest.raises(EdupopError, match=r"no sex or age has a figure for 'primary'.*merged"):
        export(lambda rows: [row for row in rows if row[3] != "primary"])


@pytest.mark.parametrize(("heading", "cell"), [("", ""), (",primary", ",.."), (",primary", ",")])
def test_nor_do_totals_show_such_a_level_to_be_zero(tmp_path, heading, cell):
    text = f"Sex,Total,Low,High{heading}\nF,30,10,20{cell}\nM,70,30,40{cell}\n"
    (path := tmp_path / "t.csv").write_text(text)
    levels = {"Low": EDUCATION[:2], "primary": "primary", "High": EDUCATION[3:]}
    keys = {"columns": {"sex": "Sex"}, "age": "25+"}
    with pytest.raises(EdupopError, match="no sex or age has a figure for 'primary'"):
        observe([path], categories=levels, **keys)
    merged = observe([path], categories={"Low": EDUCATION[:3], "High": EDUCATION[3:]}, **keys)
    assert list(merged["value"]) == [10, 20, 30, 40]


def test_provinces_are_found_among_hundreds_of_districts_in_any_order(add):
    areas = districts(400, ages=len(AGES))
    assert len(add(shuffled(areas))) == 2 * len(AGES) * 6
    with pytest.raises(EdupopError, match=r"'P\d+' is the sum of 'd\d+'.* and 16 more"):
        add(shuffled(with_provinces(areas, 20)))
