// The blocks of report/blocks.py. Each painter gives the nodes that go under a caption.

const PAINTERS = {
  table({ columns, numeric }, rows) {
    const row = (tag, cells) => html("tr", {}, ...cells.map((x, i) => html(tag, numeric[i] ? { class: "number" } : {}, x)));
    const body = html("tbody");
    for (const cells of rows) body.append(row("td", cells));
    return [html("div", { class: "scroll", tabindex: 0 }, html("table", {}, html("thead", {}, row("th", columns)), body))];
  },

  lines({ title, unit }, { x, series }, width) {
    const lines = series.map(([name, values], index) => ({ ...lineStyle(name, index), values }));
    return [timeChart({ width, title, unit, xs: x, lines }), lines.length > 1 ? legend(lines) : ""];
  },

  fan({ title, unit, line }, { x, series }, width) {
    const quantiles = series.filter(([name]) => name !== line);
    const bands = quantiles.slice(0, Math.floor(quantiles.length / 2)).map(([lower, low], index) => {
      const [upper, high] = quantiles.at(-1 - index);
      return { name: `${format(upper - lower, "share")} interval`, colour: "#3d86bf47", low, high };
    });
    const lines = series.flatMap(([name, values]) => {
      if (name === line) return [{ name, values, colour: COLOURS[1], dash: DASHES[1] }];
      return Number(name) === 0.5 ? [{ name: "median", values, colour: "#172f66", dash: "none" }] : [];
    });
    // Inner bands lie on outer ones, and so look darker.
    const keys = bands.map((band, index) => ({ ...band, colour: `rgb(61 134 191 / ${1 - 0.72 ** (index + 1)})` }));
    return [timeChart({ width, title, unit, xs: x, lines, bands }), legend([...lines, ...keys])];
  },

  scatter({ title, unit, diagonal, x: xLabel, y: yLabel }, points, width, area) {
    const [xs, ys] = diagonal ? Array(2).fill([...points.x, ...points.y]) : [points.x, points.y];
    const { chart, x, y } = plot({ width, height: 340, title, unit, xs, ys, xUnit: unit, xLabel, yLabel });
    const [low, high] = [Math.min(...xs), Math.max(...xs)];
    if (diagonal) chart.append(rule(x(low), y(low), x(high), y(high), "axis"));
    const chosen = new Set(area.key === "World" ? [] : area.members);
    const dots = (inside, radius) =>
      points.iso3
        .map((iso3, i) => (chosen.has(iso3) === inside ? `M${x(points.x[i]) - radius},${y(points.y[i])}a${radius},${radius} 0 1 0 0,-.01` : ""))
        .join("");
    chart.append(svg("path", { d: dots(false, 2.3), fill: COLOURS[0], opacity: chosen.size ? 0.3 : 0.6 }));
    chart.append(svg("path", { d: dots(true, 3.6), fill: COLOURS[1], stroke: "#fff" }));
    withTip(chart, (atX, atY) => {
      const distances = points.x.map((_, i) => Math.hypot(x(points.x[i]) - atX, y(points.y[i]) - atY));
      const i = distances.indexOf(Math.min(...distances));
      const rows = [["", xLabel, format(points.x[i], unit)], ["", yLabel, format(points.y[i], unit)]];
      return distances[i] < 20 ? { title: points.label[i], rows } : null;
    });
    return [chart, chosen.size ? legend([{ name: area.name, colour: COLOURS[1] }]) : ""];
  },

  graph({ title }, { rows, links }, room) {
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
    const viewBox = `0 0 ${width} ${rows.length * pitch - 16}`;
    const chart = svg("svg", { viewBox, class: "graph", role: "img", "aria-label": title });
    for (const [name, [x, y]] of at) {
      for (const [fromX, fromY] of links[name].map((parent) => at.get(parent))) {
        const middle = (fromY + y) / 2;
        const d = `M${fromX},${fromY + 10}C${fromX},${middle} ${x},${middle} ${x},${y - 10}v20`;
        chart.append(svg("path", { d, fill: "none", class: "axis" }));
      }
    }
    for (const [name, [x, y]] of [...at].filter(([name]) => isRule(name))) {
      const box = { x: x - size(name) / 2, y: y - 10, width: size(name), height: 20, rx: 5 };
      const look = { fill: "#eef2f8", stroke: "#aab2bf" };
      chart.append(svg("g", { class: "rule" }, svg("rect", { ...box, ...look }), label(x, y + 4, name)));
    }
    return [chart];
  },
};

function placeFor(block) {
  if (block.kind === "text") return html("p", { class: block.warning ? "warning" : "text" });
  if (!block.folded) return html("figure", block.wide ? { class: "wide" } : {});
  return html("details");
}

function drawBlock(place, block, area) {
  if (block.kind === "text") {
    const text = typeof block.text === "string" ? block.text : new Map(Object.entries(block.text)).get(area.key);
    place.hidden = !text;
    place.textContent = text ?? "";
    return;
  }
  const parts = new Map(block.areas);
  const others = block.fallback === false ? [] : ["World", ...parts.keys()];
  const key = [area.key, "", ...others].find((each) => parts.has(each));
  place.hidden = key === undefined;
  if (place.hidden) return;
  const name = DATA.areas.find((each) => each.key === key)?.name ?? key;
  const title = key ? `${block.title}: ${name}` : block.title;
  const note = `${key && key !== area.key ? `There are no such figures for ${area.name}. ` : ""}${block.note}`;
  const paint = (width) =>
    place.append(...PAINTERS[block.kind](block, parts.get(key), width, area), note ? html("p", { class: "note" }, note) : "");
  if (!block.folded) return paint(caption(place, title));
  place.replaceChildren(html("summary", {}, title));
  place.ontoggle = () => place.open && place.children.length === 1 && paint();
  place.ontoggle();
}

/** Lay the sections out, and return a function that draws them for an area. */
function layOutSections(parent) {
  const places = DATA.sections.flatMap(({ title, blocks }) => {
    const own = blocks.map((block) => [placeFor(block), block]);
    parent.append(html("section", {}, html("h2", {}, title), html("div", { class: "cards" }, ...own.map(([place]) => place))));
    return own;
  });
  return (area) => places.forEach(([place, block]) => drawBlock(place, block, area));
}
