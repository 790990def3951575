// The pickers, legend, tooltip and table. Text from data only ever becomes a text node.
const byId = (id) => document.getElementById(id);
const ROWS_AT_ONCE = 200;
const number = (value) => value.toLocaleString("en-US", { maximumFractionDigits: 6 });
const distanceWords = (metres) => (metres < 1000 ? `${number(metres)} m` : `${number(metres / 1000)} km`);
const rivalsOf = (goal) => data.layouts.filter((each) => each.goal === goal);
let scene;
let drawing = false;

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function swatch(paint) {
  const canvas = element("canvas", { width: 44, height: 32, style: "width: 22px; height: 16px" });
  const pen = canvas.getContext("2d");
  pen.scale(2, 2);
  paint(pen);
  return canvas;
}

const markSwatch = (symbol, size) => swatch((pen) => drawMark(pen, 11, 8, symbol, size));
const lineSwatch = (colour, width) =>
  swatch((pen) => Object.assign(pen, { fillStyle: colour }).fillRect(0, 8 - width / 2, 22, width));
const areaSwatch = (fillStyle, strokeStyle, dashes = []) =>
  swatch((pen) => {
    Object.assign(pen, { fillStyle, strokeStyle }).setLineDash(dashes);
    pen.fillRect(1, 2, 20, 12);
    pen.strokeRect(1, 2, 20, 12);
  });

function showLegend() {
  let entries = scene.classes.map((each) => [lineSwatch(each.colour, 3 * each.width), each.label]);
  if (byId("roads").value === "warned") entries = [...entries.reverse(), [lineSwatch(colours.muted, 7), data.warned.wider]];
  if (vehiclesNow(scene.layout).length) {
    entries = [
      [markSwatch(WARNED_VEHICLE, 12), "Vehicle with the warning"],
      [markSwatch(UNWARNED_VEHICLE, 12), "Vehicle without it"],
    ];
  }
  for (const symbol of data.symbols) {
    if (scene.units.some((unit) => unit.symbol === symbol)) entries.push([markSwatch(symbol, 14 * symbol.size), symbol.label]);
  }
  const relays = scene.units.some((unit) => !unit.cabled);
  const { cabled, wireless } = scene.layout.ranges;
  const upTo = data.buildings ? "up to " : "";
  if (byId("ranges").checked) {
    entries.push([areaSwatch(RANGE_FILL, colours.range), `Cabled range, ${upTo}${distanceWords(cabled)}`]);
    if (relays) entries.push([areaSwatch(RANGE_FILL, colours.range, [3, 2]), `Wireless range, ${upTo}${distanceWords(wireless)}`]);
  }
  if (relays && byId("links").checked) entries.push([lineSwatch(colours.ink, 1.5), "Relay link"]);
  if (byId("missed").checked) entries.push([markSwatch(MISSED, 9), "Vehicles missed (larger: a greater share)"]);
  if (data.buildings) entries.push([areaSwatch(colours.building, colours.building), data.buildings.label]);
  if (data.zones.counts.length) entries.push([areaSwatch(ZONE_FILL, colours.alert), "Forbidden zone"]);
  if (data.candidates.length) entries.push([markSwatch(CANDIDATE, 6), "Allowed site"]);
  byId("legend").replaceChildren(...entries.map((entry) => element("li", {}, ...entry)));
}

function redraw() {
  byId("tip").hidden = true;
  if (drawing) return;
  drawing = true;
  requestAnimationFrame(() => {
    drawing = false;
    const shown = Object.fromEntries(["ranges", "links", "missed"].map((id) => [id, byId(id).checked]));
    drawScene(byId("canvas"), view, scene, shown, vehiclesNow(scene.layout));
    showMoment(scene.layout);
    const most = (110 / view.scale) * data.step;
    const metres = [5, 2, 1].map((step) => step * 10 ** Math.floor(Math.log10(most))).find((length) => length <= most);
    byId("scale").textContent = distanceWords(metres);
    byId("scale").style.width = `${(metres / data.step) * view.scale}px`;
  });
}

function describe(place) {
  const [x, y] = view.toMap(place);
  const unit = scene.units[nearest(scene.units, (each) => Math.hypot(each.x - x, each.y - y), 12 / view.scale)];
  if (unit) return [`${unit.id}: ${unit.symbol.label.toLowerCase()}`, unit.location, `Segments lost if it fails: ${number(unit.lost)}`];
  const road = nearest(roads, (line) => distanceToLine([x, y], line), 7 / view.scale);
  return road < 0 ? [] : [data.names[data.nameOf[road]], scene.classes[scene.classOf(road)].label];
}

function showTip(place) {
  const tip = byId("tip");
  tip.textContent = (place ? describe(place) : []).filter(Boolean).join("\n");
  tip.hidden = !tip.textContent;
  if (tip.hidden) return;
  tip.style.left = "0";
  tip.style.left = `${clamp(place[0] + 14, 0, view.size[0] - tip.offsetWidth)}px`;
  tip.style.top = `${clamp(place[1] + 14, 0, view.size[1] - tip.offsetHeight)}px`;
}

function unitRow(unit) {
  const zoomTo = () => view.look(unit.x, unit.y, Math.max(view.wholeScale, Math.min(...view.size) / (3 * unit.radius)));
  const figure = (text) => element("td", { className: "number" }, text);
  return element(
    "tr",
    {},
    element("td", {}, element("a", { href: "#map", onclick: zoomTo }, unit.id)),
    element("td", {}, markSwatch(unit.symbol, 13 * unit.symbol.size), unit.symbol.label.replace(" unit", "")),
    element("td", { className: "street" }, unit.location),
    figure(unit.east.toFixed(data.decimals)),
    figure(unit.north.toFixed(data.decimals)),
    figure(number(unit.cost)),
    element("td", {}, ...(unit.link ? [scene.units[unit.parent].id, element("small", {}, linkWords(unit.link))] : [])),
    figure(number(unit.lost)),
    figure(number(unit.cutOff)),
  );
}

function showMoreUnits() {
  const rows = byId("unit-rows");
  rows.append(...scene.units.slice(rows.children.length, rows.children.length + ROWS_AT_ONCE).map(unitRow));
  const left = scene.units.length - rows.children.length;
  Object.assign(byId("more"), { hidden: !left, textContent: `Show more (${number(left)} to go)` });
}

function show(layout) {
  scene = makeScene(layout, byId("roads").value);
  byId("budget").value = layout.goal;
  // Phases are always planned by search, which the study's budgets need not use.
  byId("algorithm").replaceChildren(...rivalsOf(layout.goal).map((each) => new Option(each.phase ? "search" : each.algorithm, each.algorithm)));
  byId("algorithm").value = layout.algorithm;
  byId("title").textContent = layout.title + (layout.recommended ? " (recommended)" : "");
  byId("facts").textContent = layout.facts;
  byId("units-of").textContent = layout.name;
  for (const row of document.querySelectorAll("[data-layout]")) row.classList.toggle("chosen", row.dataset.layout === layout.name);
  byId("unit-rows").replaceChildren();
  showProfiles(scene.units);
  showMoreUnits();
  showLegend();
  redraw();
}

function showPicked() {
  const rivals = rivalsOf(byId("budget").value);
  show(rivals.find((each) => each.algorithm === byId("algorithm").value) ?? rivals.find((each) => each.recommended) ?? rivals[0]);
}

const view = new Viewport(byId("canvas"), data.view, { onChange: redraw, onPoint: showTip });
for (const id of ["budget", "algorithm", "roads", "ranges", "links", "missed"]) byId(id).onchange = showPicked;
for (const link of document.querySelectorAll("[data-show]")) {
  link.onclick = () => show(data.layouts.find((each) => each.name === link.dataset.show));
}
startPlayer({ onSwitch: showPicked, onFrame: redraw });
byId("zoom-in").onclick = () => view.zoom(1.6);
byId("zoom-out").onclick = () => view.zoom(1 / 1.6);
byId("zoom-all").onclick = () => view.fit();
byId("more").onclick = showMoreUnits;
show(data.layouts.findLast((each) => each.phase) ?? data.layouts.find((each) => each.recommended));
