// The pickers, legend, tooltip, address and printing. Text from data only ever becomes a text node.
const USUAL_ROADS = (document.querySelector("#roads [selected]") ?? byId("roads").options[0]).value;
const TICKS = ["ranges", "links", "names", "missed"];
const distanceWords = (metres) => (metres < 1000 ? `${number(metres)} m` : `${number(metres / 1000)} km`);
const rivalsOf = (goal) => data.layouts.filter((each) => each.goal === goal);
let scene;
let labels = [];
let drawing = false;
let rowsOnScreen = null; // how many units were listed before printing began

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

function draw() {
  const most = (110 / view.scale) * data.step;
  const metres = [5, 2, 1].map((step) => step * 10 ** Math.floor(Math.log10(most))).find((length) => length <= most);
  byId("scale").textContent = distanceWords(metres);
  byId("scale").style.width = `${(metres / data.step) * view.scale}px`;
  const keepClear = [...document.querySelectorAll(".frame :is(.zoom, #scale, .credit)")].map(
    ({ offsetLeft, offsetTop, offsetWidth, offsetHeight }) => boxAt(offsetLeft + offsetWidth / 2, offsetTop + offsetHeight / 2, offsetWidth, offsetHeight),
  );
  const shown = Object.fromEntries(TICKS.map((id) => [id, byId(id).checked]));
  const ratio = rowsOnScreen === null ? window.devicePixelRatio : 3;
  labels = drawScene(byId("canvas"), view, scene, { shown, vehicles: vehiclesNow(scene.layout), ratio, keepClear });
  showMoment(scene.layout);
}

function redraw() {
  byId("tip").hidden = true;
  if (drawing) return;
  drawing = true;
  requestAnimationFrame(() => {
    drawing = false;
    draw();
  });
}

function describe(place) {
  const [[x, y], unit] = [view.toMap(place), unitAt(place)];
  if (unit) return unitWords(unit);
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

function show(layout) {
  const picked = scene?.layout === layout && scene.picked?.id;
  scene = makeScene(layout, byId("roads").value);
  byId("budget").value = layout.goal;
  // Phases are always planned by search, which the study's budgets need not use.
  byId("algorithm").replaceChildren(...rivalsOf(layout.goal).map((each) => new Option(each.phase ? "search" : each.algorithm, each.algorithm)));
  byId("algorithm").value = layout.algorithm;
  byId("algorithm-words").textContent = data.algorithms[layout.algorithm];
  byId("title").textContent = layout.title + (layout.recommended ? " (recommended)" : "");
  byId("facts").textContent = layout.facts;
  byId("units-of").textContent = layout.name;
  for (const row of document.querySelectorAll("[data-layout]")) row.classList.toggle("chosen", row.dataset.layout === layout.name);
  byId("unit-rows").replaceChildren();
  showProfiles(scene.units);
  for (const part of document.querySelectorAll(".why")) part.hidden = !layout.why;
  listUnits();
  showLegend();
  pick(scene.units.find((unit) => unit.id === picked));
}

function showPicked() {
  const rivals = rivalsOf(byId("budget").value);
  show(rivals.find((each) => each.algorithm === byId("algorithm").value) ?? rivals.find((each) => each.recommended) ?? rivals[0]);
}

// The address holds what is shown, so that Back, a bookmark and a reload all lead to the same map.
function address({ layout = scene.layout.name, unit } = {}) {
  const roads = byId("roads").value !== USUAL_ROADS ? { roads: byId("roads").value } : {};
  return `#${new URLSearchParams({ layout, ...roads, ...(unit ? { unit } : {}) })}`;
}

function remember(how) {
  const now = address({ unit: scene.picked?.id });
  if (now !== location.hash) history[how](null, "", now);
}

function showAddress() {
  const asked = new URLSearchParams(location.hash.slice(1));
  const layout = data.layouts.find((each) => each.name === asked.get("layout"));
  if (scene && location.hash && !layout) return; // a link to a section
  byId("roads").value = asked.get("roads");
  byId("roads").value ||= USUAL_ROADS;
  show(layout ?? data.layouts.findLast((each) => each.phase) ?? data.layouts.find((each) => each.recommended));
  pick(scene.units.find((unit) => unit.id === asked.get("unit")));
  if (scene.picked) lookAt(scene.picked);
  else view.fit();
}

// Paper is laid out only after `beforeprint`, so the map takes its printed size by a class, and is drawn at once.
function setPrinting(isPrinting) {
  if (isPrinting === (rowsOnScreen !== null)) return;
  const count = isPrinting ? Infinity : rowsOnScreen;
  rowsOnScreen = isPrinting ? byId("unit-rows").children.length : null;
  document.body.classList.toggle("printing", isPrinting);
  listUnits(count);
  showProfiles(scene.units, isPrinting ? Infinity : undefined);
  view.resize();
  draw();
}

const view = new Viewport(byId("canvas"), data.view, { onChange: redraw, onPoint: showTip, onPick: showInList });
for (const id of ["budget", "algorithm", "roads", ...TICKS]) {
  byId(id).onchange = () => {
    if (id === "roads") hideVehicles(); // the roads are plain under them
    showPicked();
    remember(id === "roads" || TICKS.includes(id) ? "replaceState" : "pushState");
  };
}
for (const link of document.querySelectorAll("[data-show]")) {
  link.href = address({ layout: link.dataset.show });
  link.onclick = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return; // another tab or window
    event.preventDefault();
    show(data.layouts.find((each) => each.name === link.dataset.show));
    pick();
    view.fit();
    remember("pushState");
    byId("map").scrollIntoView();
  };
}
startPlayer({ onSwitch: showPicked, onFrame: redraw });
byId("zoom-in").onclick = () => view.zoom(1.6);
byId("zoom-out").onclick = () => view.zoom(1 / 1.6);
byId("zoom-all").onclick = () => view.fit();
byId("more").onclick = () => listUnits(byId("unit-rows").children.length + ROWS_AT_ONCE);
byId("find").onchange = (event) => find(event.target.value);
byId("find").onfocus = () => {
  const names = new Set([...scene.units.map((unit) => unit.id), ...data.streets.names]);
  byId("findable").replaceChildren();
  for (const name of names) byId("findable").append(new Option(name));
};
addEventListener("hashchange", showAddress);
addEventListener("beforeprint", () => setPrinting(true));
addEventListener("afterprint", () => setPrinting(false));
showAddress();
if (location.hash.includes("layout=")) byId("map").scrollIntoView();
