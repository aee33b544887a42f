// The blocks of report/blocks.py and of the sections. Each painter gives the rest of a card.

/** A level or scenario has its own colour. Published figures are dashed. */
function namedLines(series) {
  return series.map(([name, values], index) => {
    const { colour } = [...LEVELS, ...SCENARIOS].find((x) => x.name === name) ?? lineStyle(index);
    return { name, values, colour, dash: ["Published", "UN"].includes(name) ? DASHES[1] : lineStyle(index).dash };
  });
}

const bandRows = ({ name, colour, low, high }, i, unit) =>
  [{ name: `${name}, from`, colour, value: low[i], unit }, { name: `${name}, to`, colour, value: high[i], unit }];

const PAINTERS = {
  table: ({ columns, numeric }, rows) => ({ table: { columns, numeric, rows } }),

  lines({ unit, x: along, include }, { x: xs, series }) {
    const lines = dashedWhereAlike(namedLines(series));
    return { legend: lines.length > 1 ? lines : [], panels: [{ draw: timeChart({ xs, unit, along, lines, include }) }] };
  },

  fan({ unit, x: along, line }, { x: xs, series }) {
    const quantiles = series.filter(([name]) => name !== line);
    const bands = quantiles.slice(0, Math.floor(quantiles.length / 2)).map(([lower, low], index) => {
      const [upper, high] = quantiles.at(-1 - index);
      return { name: `${tick(upper - lower, "share")} interval`, colour: linear([0, 1]).range(["#fff", "#3d86bf"])(1 - 0.75 ** (index + 1)), low, high };
    });
    const lines = series.flatMap(([name, values]) => {
      if (name === line) return [{ name, values, colour: DATA.palette[1], dash: DASHES[1] }];
      return Number(name) === 0.5 ? [{ name: "Median", values, colour: "#172f66", dash: SOLID }] : [];
    });
    const rows = (i) => [...lines.map((x) => ({ ...x, value: x.values[i], unit })), ...bands.flatMap((band) => bandRows(band, i, unit))];
    return { legend: [...lines, ...bands], panels: [{ draw: timeChart({ xs, unit, along, lines, bands, rows }) }] };
  },

  scatter({ unit, diagonal, x: xLabel, y: yLabel }, { x, y, iso3, label }, area) {
    const chosen = new Set(area.index ? area.members : []);
    const [own, others] = [{ name: area.name, colour: DATA.palette[1], size: 56 }, { name: "Others", colour: chosen.size ? "#9db9d6" : DATA.palette[0], size: 22 }];
    const points = iso3.map((key, i) => ({ ...(chosen.has(key) ? own : others), x: x[i], y: y[i], title: label[i] })).sort((a, b) => a.size - b.size);
    const legend = iso3.some((key) => chosen.has(key)) ? [own, others].map((entry) => ({ ...entry, shape: "circle" })) : [];
    return { legend, marker: area.key, panels: [{ draw: scatterChart({ points, unit, xLabel, yLabel, diagonal }) }] };
  },

  /** A panel for each sex and level, with the fitted curve and the sources' readings. */
  cohorts({ unit }, { born: xs, at_least: curves, lower, upper, sources, readings, note }) {
    const styles = new Map(sources.map((source, index) => [source.key, { ...source, colour: lineStyle(index).colour, shape: "circle" }]));
    const [curve, band] = [{ name: "Estimate", colour: INK, dash: SOLID, weight: 1.6 }, { name: "80% interval", colour: "#d0d5dd" }];
    const read = readings.born.map((_, i) => Object.fromEntries(Object.entries(readings).map(([key, column]) => [key, column[i]])));
    const panel = (sex, s, level, e) => {
      const [values, low, high] = [curves, lower, upper].map((x) => x[s][e]);
      const points = read.filter((x) => x.education === level.key && [sex, "both"].includes(x.sex))
        .map((x) => ({ ...x, ...styles.get(x.source), x: x.born, y: x.adjusted }));
      const chart = timeChart({
        xs, unit, points, domain: extent([...xs, ...readings.born]), along: "Year of birth", height: 170, include: [0, 1],
        lines: [{ ...curve, values }], bands: [{ ...band, low, high }], rows: (i) => [{ ...curve, value: values[i], unit }, ...bandRows({ ...band, low, high }, i, unit)],
      });
      const draw = async (width) => {
        const drawn = await chart(width);
        const ofCurve = drawn.stops.map((stop, i) => ({ ...stop, y: drawn.y(values[i]), title: `Born ${xs[i] - 2.5}–${xs[i] + 2.5}` }));
        const ofSources = points.map((point) => ({
          x: drawn.x(point.x), y: drawn.y(point.y),
          title: `${point.title}, ${point.year}: ${SEX_NAMES[point.sex].toLowerCase()} aged ${point.ages}`,
          keys: { year_of_birth: point.born, source: point.source, source_year: point.year, source_sex: point.sex, source_ages: point.ages },
          rows: [{ name: "As the source gives it", value: point.at_least, unit }, { ...point, name: "Adjusted", value: point.y, unit }],
        }));
        return { ...drawn, along: "Cohort or source", cursor: undefined, stops: [...ofCurve, ...ofSources].sort((a, b) => a.x - b.x) };
      };
      return { title: `${SEX_NAMES[sex]}, ${level.name.toLowerCase()}`, keys: { sex, at_least: level.key }, draw };
    };
    return {
      id: "cohorts", wide: true, least: 140, sets: SEXES.length, note, legend: [curve, band, ...styles.values()],
      subtitle: "Per cent who reach at least each level, by year of birth.",
      panels: SEXES.flatMap((sex, s) => LEVELS.slice(2).map((level, e) => panel(sex, s, level, e))),
    };
  },

  graph: (_, graph) => ({ panels: [{ draw: async (room) => ruleGraph(graph, room) }] }),
};

function ruleGraph({ rows, links }, room) {
  const [pitch, gap] = [42, 10];
  const isRule = (name) => !name.includes(" "); // the others are links on their way through a row
  const size = (name) => (isRule(name) ? 6.1 * name.length + 14 : 0);
  const span = (row) => sum(row.map((name) => size(name) + gap));
  const width = Math.max(room, ...rows.map(span));
  const at = new Map();
  rows.forEach((row, number) => {
    const spare = (width - span(row)) / (row.length + 1);
    let x = 0;
    for (const name of row) {
      x += spare + size(name) + gap;
      at.set(name, [x - (size(name) + gap) / 2, 12 + number * pitch]);
    }
  });
  const tall = rows.length * pitch - 16;
  const height = Math.ceil((tall * room) / width);
  const chart = svg("svg", { viewBox: `0 0 ${width} ${tall}`, width: room, height, "font-size": 11, "text-anchor": "middle" });
  for (const [name, [x, y]] of at) {
    for (const [fromX, fromY] of links[name].map((parent) => at.get(parent))) {
      const middle = (fromY + y) / 2;
      chart.append(svg("path", { d: `M${fromX},${fromY + 10}C${fromX},${middle} ${x},${middle} ${x},${y - 10}v20`, fill: "none", stroke: "#8b94a3" }));
    }
  }
  for (const [name, [x, y]] of [...at].filter(([name]) => isRule(name))) {
    const box = { x: x - size(name) / 2, y: y - 10, width: size(name), height: 20, rx: 5 };
    chart.append(svg("rect", { ...box, fill: "#eef2f8", stroke: "#aab2bf" }), svg("text", { x, y: y + 4, fill: INK }, name));
  }
  return { chart, width: room, height };
}

/** A block's card for an area. It is null if the block has no rows for that very area. */
async function blockCard(block, area) {
  const packs = new Map(block.texts ?? block.areas);
  const key = [area.key, ""].find((each) => packs.has(each));
  if (key === undefined) return null;
  if (block.texts) return html("p", { class: block.warning ? "warning" : "text" }, packs.get(key));
  const rows = new Map(await unpackJson(packs.get(key))).get(key);
  if (block.kind === "facts") return facts(rows, { class: "facts few" });
  const { note, wide, folded, unit } = block;
  const own = { title: key ? `${block.title}: ${area.name}` : block.title, subtitle: sentences(unitName(unit ?? "")), keys: key ? { area: key } : {} };
  return { ...own, note, wide, folded, ...PAINTERS[block.kind](block, rows, area) };
}

async function sectionsView({ view, area }) {
  const cards = [];
  for (const { title, blocks } of DATA.sections.filter((section) => section.view === view)) {
    const own = await Promise.all(blocks.map((block) => blockCard(block, area)));
    const absent = blocks.filter((block, index) => !own[index] && !block.quiet && block.areas.length);
    const ofCountries = absent.every(({ areas }) => areas.every(([key]) => AREAS.get(key)?.kind === "Country"));
    const advice = area.kind !== "Country" && ofCountries ? "Choose a country to see" : `${area.name} has no figures for`;
    if (absent.length) own.push(html("p", { class: "text absent" }, `${advice}: ${absent.map((block) => block.title).join("; ")}.`));
    if (own.some(Boolean)) cards.push(html("h2", {}, view === "trust" && !cards.length ? `${area.name}: ${title.toLowerCase()}` : title), ...own);
  }
  return cards;
}
