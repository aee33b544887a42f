// The page's data. report/explorer.py and report/job.py pack them, and say how.

const DATA = JSON.parse(byId("description").textContent);
const { years: YEARS, ages: AGES, sexes: SEXES, levels: LEVELS, scenarios: SCENARIOS } = DATA;
const AREAS = new Map(DATA.areas.map((area, index) => [area.key, { ...area, index }]));
const BASE_YEAR = YEARS[DATA.statuses.indexOf("base")];
const SEX_NAMES = { both: "Both sexes", female: "Women", male: "Men" };

const byName = (a, b) => a.name.localeCompare(b.name, "en");
const scenarioOf = (key) => SCENARIOS.find((scenario) => scenario.key === key);
/** Reconstructed, base or projected. A period from the base year is projected. */
const statusOf = (year, ofPeriod = false) => DATA.statuses[YEARS.indexOf(year) + ofPeriod];
const timeName = (year, ofPeriod) => (ofPeriod ? `${year}–${year + 5}` : String(year));

async function inflate(kind, number) {
  const text = atob(document.getElementsByClassName(kind)[number].textContent);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  const { readable, writable } = new DecompressionStream("deflate");
  const [writer, reader, parts] = [writable.getWriter(), readable.getReader(), []];
  writer.write(bytes).then(() => writer.close());
  for (let part; !(part = await reader.read()).done; ) parts.push(part.value);
  const whole = new Uint8Array(sum(parts.map((part) => part.length)));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** Keep a function's latest results, by its first argument. */
function remembering(make, most = 40) {
  const kept = new Map();
  return (key, ...rest) => {
    if (!kept.has(key)) kept.set(key, make(key, ...rest));
    if (kept.size > most) kept.delete(kept.keys().next().value);
    return kept.get(key);
  };
}

const unpackJson = remembering(async (number) => JSON.parse(new TextDecoder().decode(await inflate("json", number))));

/** A function of a scenario and a cell, which gives that value of a pack, or null. */
const unpackNumbers = remembering(async (number, lags) => {
  const bytes = await inflate("numbers", number);
  const [size, cells] = [bytes.length / 4, bytes.length / 4 / SCENARIOS.length];
  const numbers = new Int32Array(size);
  for (let i = 0; i < size; i++) {
    const folded = bytes[i] | (bytes[size + i] << 8) | (bytes[2 * size + i] << 16) | (bytes[3 * size + i] << 24);
    numbers[i] = (folded >>> 1) ^ -(folded & 1);
  }
  for (let start = 0; start < size; start += cells) {
    for (const lag of lags) for (let i = start + lag; i < start + cells; i++) numbers[i] += numbers[i - lag];
  }
  return (scenario, cell) => {
    const index = SCENARIOS.indexOf(scenario);
    const scaled = numbers[cell] / DATA.finest + (index ? numbers[index * cells + cell] / DATA.steps : 0);
    if (scaled < DATA.missing + 1) return null;
    return Math.abs(scaled) <= 0.5 / stepsOf(scenario) ? 0 : Math.sinh(scaled);
  };
});
const stepsOf = (scenario) => (scenario === SCENARIOS[0] ? DATA.finest : DATA.steps);

/** An area's people, as a function of a scenario and the positions of sex, level, age and year. */
async function peopleOf(area) {
  const value = await unpackNumbers(area.index, [1, YEARS.length + 1]);
  return (scenario, sex, level, age, year) =>
    value(scenario, ((sex * LEVELS.length + level) * AGES.length + age) * YEARS.length + year);
}

/** An indicator, with the `years` that it has and `value(scenario, area, year)`. */
async function seriesOf(name, sex = "both") {
  const { label, unit, of_period: ofPeriod, by_sex: bySex } = DATA.indicators[name];
  if (!bySex) sex = "both";
  const row = DATA.series.findIndex((key) => key[0] === name && key[1] === sex);
  const cell = await unpackNumbers(AREAS.size + row, [1, 1]);
  const value = (scenario, area, year) => cell(scenario, area.index * YEARS.length + YEARS.indexOf(year));
  const years = YEARS.filter((year) => [...AREAS.values()].some((area) => value(SCENARIOS[0], area, year) !== null));
  const title = sex === "both" ? label : `${label}, ${sex === "female" ? "females" : "males"}`;
  const nearest = (year) => Math.max(years[0] ?? year, Math.min(year, years.at(-1) ?? year));
  return { name, label, title, sex, unit, ofPeriod, years, value, nearest };
}
