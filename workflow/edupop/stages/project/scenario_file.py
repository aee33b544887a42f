"""Reading config/scenarios/<name>.yaml into steps. docs/scenarios.md explains each key."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, field_validator, model_validator

from edupop.foundations.area_names import AreaNames
from edupop.foundations.config import (
    NAME_RULE,
    AnyCase,
    Names,
    Number,
    OneOrMany,
    RelativePath,
    Schema,
    check,
    is_name,
    named_files,
    read_yaml,
)
from edupop.foundations.dimensions import AGES, EDUCATION, END_YEAR, FINAL_AGE, LEARNING, SEXES
from edupop.foundations.errors import EdupopError, suggest
from edupop.foundations.files.numbers import reads_two_ways
from edupop.foundations.files.stored import sha256
from edupop.pipeline.overlay import ALL_LEVELS, BOTH, Kind, read_entries, refuse_repeats
from edupop.stages.harmonise.mapping import Categories
from edupop.stages.project.settings import (
    ALL,
    COMPONENTS,
    MEDIUM,
    SHARE_ACTIONS,
    Scenario,
    StartYear,
    Step,
)

LONGEST_OFFSET = 100  # a smaller year counts from the scenario's start
LONGEST_CHAIN = 100  # of scenarios that each extend the next
_NOT_A_GOAL = "Name the levels that people move up to, so not no_education"
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")
EducationPath = Literal[
    "medium", "cer", "cohort_cer", "cen", "fast_track", "cubic_trend", "milestones"
]


def _form(value: Any) -> str:
    if isinstance(value, Mapping):
        return "by year"
    return "file" if str(value).lower().endswith(TABLE_SUFFIXES) else "number"


def _as_changes(value: Any) -> Any:
    return [value] if isinstance(value, Mapping) else value or []


def _age_group(value: Any) -> int:
    """Return the first age of a group in which people still move up, given as 15-19 or 15."""
    groups = {text: age for age in AGES[LEARNING] for text in (f"{age}-{age + 4}", str(age))}
    if (text := str(value).replace("\u2013", "-").replace(" ", "")) not in groups:
        raise ValueError("Give 15-19, 20-24, 25-29 or 30-34. Education is counted from age 15")
    return groups[text]


Values = Annotated[
    Annotated[Number, Tag("number")]
    | Annotated[dict[int, Number], Field(min_length=1), Tag("by year")]
    | Annotated[RelativePath, Tag("file")],
    Discriminator(_form),
]
Sex = Annotated[Literal["female", "male", "both"], AnyCase]
Areas = Annotated[tuple[str, ...], OneOrMany]


class Change(Schema):
    """One entry in a section of a scenario file: where it applies, and what it does."""

    # Each action that this kind of change allows, and the range of its values.
    ACTIONS: ClassVar[Mapping[str, tuple[float, float]]]

    areas: Annotated[Areas, Field(min_length=1)] = ("World",)
    except_areas: Areas = Field((), alias="except")
    scale: Values | None = None
    set: Values | None = None

    @property
    def action(self) -> str:
        """The name of the one action that the entry gives."""
        return next(name for name in self.ACTIONS if getattr(self, name) is not None)

    @property
    def values(self) -> Any:
        """The action's number, its numbers by year, or the name of their file."""
        return getattr(self, "weight" if self.action == "path" else self.action)

    @model_validator(mode="after")
    def _one_action(self) -> Self:
        if sum(getattr(self, name) is not None for name in self.ACTIONS) != 1:
            raise ValueError(f"Give exactly one of: {', '.join(self.ACTIONS)}")
        return self


class FertilityChange(Change):
    ACTIONS: ClassVar = {"scale": (0, 5), "add": (-10, 10), "set": (0, 12)}
    add: Values | None = None
    education: Categories | None = None


class MortalityChange(Change):
    ACTIONS: ClassVar = {"scale": (0.05, 20), "add": (-40, 40), "set": (20, 120)}
    add: Values | None = None
    sex: Sex = "both"
    education: Categories | None = None
    ages: Annotated[Literal["alike", "trend"], AnyCase] | None = None

    @model_validator(mode="after")
    def _scale_is_alike(self) -> Self:
        if self.scale is not None and self.ages == "trend":
            raise ValueError("'scale' multiplies the rates of all ages alike: leave out 'ages'")
        return self


class MigrationChange(Change):
    ACTIONS: ClassVar = {"scale": (0, 1000), "set": (-1e9, 1e9)}
    flow: Annotated[Literal["emigration", "immigration", "both"], AnyCase] = "both"
    sex: Sex = "both"

    @field_validator("set", mode="before")
    @classmethod
    def _counts_read_one_way(cls, value: Any) -> Any:
        for text in map(str, value.values() if isinstance(value, Mapping) else [value]):
            if reads_two_ways(text):
                raise ValueError(
                    f"{text} is ambiguous: the mark may set off decimals or thousands. "
                    "Write whole people, without a mark"
                )
        return value

    @model_validator(mode="after")
    def _net_is_whole(self) -> Self:
        if self.set is not None and (self.flow, self.sex) != ("both", "both"):
            raise ValueError("'set' gives net migration of both sexes: leave out 'flow' and 'sex'")
        return self


class EducationChange(Change):
    ACTIONS: ClassVar = {"path": (0, 1), "scale": (0, 10), "set": (0, 1), "target": (0, 1)}
    target: Values | None = None
    age: Annotated[int, BeforeValidator(_age_group)] | None = None
    path: Annotated[EducationPath, AnyCase] | None = None
    weight: Values = 1.0
    sex: Sex = "both"
    education: Categories | None = None

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if isinstance(self.weight, str):
            raise ValueError("Give 'weight' as a number, or by year")
        if self.weight != 1 and self.path in (None, "cen"):
            raise ValueError("'weight' goes with a 'path' other than cen")
        if self.path == "cen" and self.education:
            raise ValueError("The path cen applies to all levels: leave out 'education'")
        if self.age is None and self.target is not None:
            raise ValueError("'target' needs the 'age' at which it holds, such as 15-19")
        if self.age is not None and self.target is None and self.set is None:
            raise ValueError("'age' goes with 'target' or 'set'")
        if "no_education" in (self.education or ()):
            raise ValueError(_NOT_A_GOAL)
        return self


class ScenarioFile(Schema):
    description: Annotated[str, Field(max_length=2000), BeforeValidator(lambda x: x or "")] = ""
    extends: Names = ()
    start_year: StartYear | None = None
    migration_rates: Annotated[Literal["bi_regional", "net"], AnyCase] | None = None
    fertility: Annotated[tuple[FertilityChange, ...], BeforeValidator(_as_changes)] = ()
    mortality: Annotated[tuple[MortalityChange, ...], BeforeValidator(_as_changes)] = ()
    migration: Annotated[tuple[MigrationChange, ...], BeforeValidator(_as_changes)] = ()
    education: Annotated[tuple[EducationChange, ...], BeforeValidator(_as_changes)] = ()


@dataclass(frozen=True)
class ScenarioLoader:
    """A reader of scenario files, from the working folder or else from edupop's own."""

    workdir: Path
    areas: AreaNames
    base_year: int
    start_year: int | None = None  # of a scenario that gives none
    scenario_set: str | None = None  # a folder in config/scenarios, whose files come first
    # By name and start. Scenarios that share parents would else load them exponentially often.
    _loaded: dict[tuple[str, int | None], Scenario] = field(default_factory=dict, compare=False)

    @classmethod
    def of(cls, workdir: Path, areas: AreaNames, settings: Mapping[str, Any]) -> "ScenarioLoader":
        """Return the reader for an edition with these settings."""
        start_year, scenario_set = settings.get("scenario_start_year"), settings.get("scenario_set")
        return cls(workdir, areas, settings["base_year"], start_year, scenario_set)

    @cached_property
    def files(self) -> dict[str, Path]:
        """The file of each scenario, by name."""
        files, name = named_files(self.workdir, "scenarios"), self.scenario_set
        if name is None:
            return files
        if not is_name(name) or not (own := named_files(self.workdir, f"scenarios/{name}")):
            raise EdupopError(
                f"'scenario_set' is {name!r:.80}, but no folder of that name in config/scenarios "
                "holds a scenario."
            )
        return files | own

    def load(
        self,
        name: str,
        place: str = "'scenarios'",
        children: tuple[str, ...] = (),
        start_year: int | None = None,
    ) -> Scenario:
        """Return the scenario in config/scenarios/<name>.yaml. `place` is where it is asked for."""
        files = self.files
        if name not in files:
            hint = suggest(name, files)
            raise EdupopError(f"{place}: there is no scenario {name!r} in config/scenarios. {hint}")
        path = files[name]
        if not is_name(name) or name == ALL:
            raise EdupopError(f"{path}: {NAME_RULE[:-1]}, and is not {ALL!r}. Rename the file.")
        if name in children:
            raise EdupopError(f"{path}: 'extends' goes in a circle: {', '.join(children)}.")
        if len(children) > LONGEST_CHAIN:
            raise EdupopError(f"{path}: 'extends' passes the limit of {LONGEST_CHAIN} in a chain.")
        if (key := (name, start_year)) not in self._loaded:
            self._loaded[key] = self.resolve(name, read_yaml(path), str(path), children, start_year)
        scenario = self._loaded[key]
        if name == MEDIUM and (scenario.steps or scenario.migration_rates):
            raise EdupopError(f"{path}: medium is the edition's own assumptions. Use another name.")
        return scenario

    def resolve(
        self,
        name: str,
        content: Mapping[str, Any],
        origin: str,
        children: tuple[str, ...] = (),
        start_year: int | None = None,
    ) -> Scenario:
        """Return the scenario that `content` describes. Errors name `origin` as its file.

        `start_year` is that of a scenario that extends this one, and overrides its own.
        """
        written = check(content, ScenarioFile, lambda key: origin)
        parent = partial(self.load, place=f"{origin}: 'extends'", children=(*children, name))
        extends = dict.fromkeys(written.extends)
        inherited = (parent(x).start_year or 0 for x in extends)
        start = start_year or written.start_year or max(inherited, default=self.start_year or 0)
        start = max(start, self.base_year)
        parents = [parent(x, start_year=start) for x in extends]
        steps: list[Step] = []
        for each in parents:  # a scenario that two parents share counts once
            seen = {step.origin for step in steps}
            steps += [step for step in each.steps if step.origin not in seen]
        files = {file: found for each in parents for file, found in each.files.items()}
        for component in COMPONENTS:
            for number, change in enumerate(getattr(written, component)):
                place = f"{origin}: '{component}.{number}'"
                step = self._step(component, change, name, place)
                if isinstance(change.values, str):
                    path = self._find(change.values, place)
                    files[path.relative_to(self.workdir).as_posix()] = sha256(path)
                    steps += self._steps_in(path, step, change, start)
                else:
                    steps.append(_checked(step, change, place, start))
        rates = [written.migration_rates, *(each.migration_rates for each in reversed(parents))]
        return Scenario(
            name=name,
            description=written.description,
            steps=tuple(steps),
            files=files,
            start_year=start if start > self.base_year else None,
            migration_rates=next(filter(None, rates), None),
        )

    def _step(self, component: str, change: Change, name: str, place: str) -> Step:
        excepted = self.areas.members(change.except_areas, place)
        countries = [x for x in self.areas.members(change.areas, place) if x not in excepted]
        keys = change.model_dump()
        return Step(
            component=component,
            action=change.action,
            countries=tuple(countries),
            sexes=_sexes(keys.get("sex", BOTH)),
            levels=keys.get("education") or (),
            values=0 if isinstance(change.values, str) else change.values,
            option=keys.get("path") or keys.get("flow") or keys.get("ages") or "",
            origin=name,
            age=keys.get("age") or FINAL_AGE,
        )

    def _find(self, name: str, place: str) -> Path:
        for folder in ("config/scenarios", "raw", "."):
            if (path := self.workdir / folder / name).exists():
                return path
        raise EdupopError(f"{place}: {name} is in neither config/scenarios/ nor raw/.")

    def _steps_in(self, path: Path, step: Step, change: Change, start: int) -> Iterator[Step]:
        """Yield a step for each area, sex and level in a table, within the change's own areas."""
        is_net_migration = (step.component, step.action) == ("migration", "set")
        kind = Kind(
            *change.ACTIONS[step.action],
            needs=("year",),
            allows=() if is_net_migration else tuple({"sex", "education"} & {*dict(change)}),
            counts_people=is_net_migration,
            of_periods=step.component != "education",
        )
        paths: dict[tuple[tuple[str, ...], ...], dict[int, float]] = defaultdict(dict)
        keyed = []
        for entry in read_entries(path, {f"{step.component} {step.action!r}": kind}):
            _calendar_year(entry.year, start, entry.place("year"))
            if (step.component, entry.education) == ("education", EDUCATION[0]):
                raise entry.error("education", f"{_NOT_A_GOAL}.")
            members = self.areas.members([entry.area], entry.place("area"))
            sexes = _sexes(entry.sex) if entry.sex else step.sexes
            levels = {"": step.levels, ALL_LEVELS: ()}.get(entry.education, (entry.education,))
            keyed.append(((members, sexes, levels, entry.year), entry))
            paths[members, sexes, levels][entry.year] = entry.value
        refuse_repeats(keyed)
        # The widest come first, so that a narrower area, level or sex wins.
        for key in sorted(paths, key=lambda x: (-len(x[0]), len(x[2]), -len(x[1]))):
            members, sexes, levels = key
            if countries := tuple(x for x in members if x in step.countries):
                own = {
                    "countries": countries,
                    "sexes": sexes,
                    "levels": levels,
                    "values": paths[key],
                }
                yield _checked(step.model_copy(update=own), change, str(path), start)


def _checked(step: Step, change: Change, place: str, start: int) -> Step:
    """Return the step with calendar years and its defaults. Refuse what is not allowed."""
    if not step.countries:
        raise EdupopError(f"{place}: no country is left in its areas.")
    if step.component == "education" and step.action in SHARE_ACTIONS and len(step.levels) != 1:
        raise EdupopError(f"{place}: {step.action!r} needs one level in 'education'.")
    if (step.component, step.action) == ("migration", "set") and len(step.countries) > 1:
        raise EdupopError(f"{place}: 'set' gives the net migration of one country. Name one.")
    low, high = change.ACTIONS[step.action]
    values: dict[int, float] = {}
    for written, value in sorted(step.by_year.items()):
        if not low <= value <= high:
            raise EdupopError(
                f"{place}: {value:g} is out of range. In {step.component}, {step.action!r} takes "
                f"values from {low:g} to {high:g}."
            )
        if values.setdefault(year := _calendar_year(written, start, place), value) != value:
            raise EdupopError(f"{place}: {year} has two values. Keep one.")
    settled: dict[str, object] = {"values": values} if isinstance(step.values, dict) else {}
    if step.component == "mortality" and not step.option:
        # The UN's life tables are national. Following them for one level would move the others.
        settled["option"] = "alike" if step.levels or step.action == "scale" else "trend"
    return step.model_copy(update=settled)


def _calendar_year(year: int, start: int, place: str) -> int:
    if not (0 <= year <= LONGEST_OFFSET or 2000 <= year <= END_YEAR):
        raise EdupopError(
            f"{place}: {year} is neither a year from 2000 to {END_YEAR}, nor 0 to "
            f"{LONGEST_OFFSET} years after the scenario's start."
        )
    return year + start if year <= LONGEST_OFFSET else year


def _sexes(sex: str) -> tuple[str, ...]:
    return SEXES if sex == BOTH else (sex,)
