// The list of units, and the one that is picked in it, on the map or by name.
const ROWS_AT_ONCE = matchMedia("(max-width: 860px)").matches ? 25 : 200;
const unitHeadings = [...document.querySelectorAll("#units thead th")].map((heading) => heading.firstChild.textContent);

function unitRow(unit) {
  const cell = (className, ...children) => element("td", { className }, element("div", {}, ...children));
  const figure = (text) => cell("number", text);
  const onclick = (event) => {
    event.preventDefault();
    showOnMap(unit);
  };
  const cells = [
    cell("", element("a", { href: address({ unit: unit.id }), onclick }, unit.id)),
    cell("", markSwatch(unit.symbol, 13 * unit.symbol.size), unit.symbol.label.replace(" unit", "")),
    cell("street", unit.location, ...(unit.own ? [element("small", {}, unit.own)] : [])),
    figure(unit.east.toFixed(data.decimals)),
    figure(unit.north.toFixed(data.decimals)),
    figure(unit.cost),
    cell("", ...(unit.link ? [scene.units[unit.parent].id, element("small", {}, linkWords(unit.link))] : [])),
    figure(number(unit.lost)),
    figure(number(unit.cutOff)),
  ];
  if (unit.why) {
    const [lost, second, moving] = unit.why;
    cells.push(figure(lost), cell("street", ...(second ? [second, element("small", {}, moving)] : ["none nearby"])));
  }
  cells.forEach((each, column) => (each.dataset.label = unitHeadings[column]));
  return element("tr", {}, ...cells);
}

function listUnits(count = ROWS_AT_ONCE) {
  const rows = byId("unit-rows");
  while (rows.children.length > count) rows.lastChild.remove();
  for (const unit of scene.units.slice(rows.children.length, count)) rows.append(unitRow(unit));
  const left = scene.units.length - rows.children.length;
  Object.assign(byId("more"), { hidden: !left, textContent: `Show more (${number(left)} to go)` });
}

// Mark a unit on the map and in the list, or none. Return its row.
function pick(unit) {
  const [rows, index] = [byId("unit-rows").children, scene.units.indexOf(unit)];
  Object.assign(scene, { picked: unit, street: null });
  listUnits(Math.max(rows.length, index + 1));
  for (const row of document.querySelectorAll("#unit-rows .chosen")) Object.assign(row, { className: "", ariaCurrent: null });
  if (unit) Object.assign(rows[index], { className: "chosen", ariaCurrent: "true" });
  byId("picked").textContent = unit ? unitWords(unit).join(". ") : "";
  redraw();
  return rows[index];
}

const unitWords = (unit) => [`${unit.id}: ${unit.symbol.label.toLowerCase()}`, unit.location, unit.own, `Segments lost if it fails: ${number(unit.lost)}`].filter(Boolean);
const lookAt = (unit) => view.look(unit.x, unit.y, Math.max(view.wholeScale, Math.min(...view.size) / (3 * unit.radius)));

function showOnMap(unit) {
  pick(unit);
  lookAt(unit);
  remember("replaceState");
  byId("map").scrollIntoView();
  byId("canvas").focus({ preventScroll: true });
}

function unitAt(place) {
  const [x, y] = view.toMap(place);
  return scene.units[nearest(scene.units, (each) => Math.hypot(each.x - x, each.y - y), 14 / view.scale)];
}

function showInList(place) {
  const row = pick(unitAt(place));
  remember("replaceState");
  if (!row) return;
  const list = row.closest(".scrolls");
  list.scrollTop += row.getBoundingClientRect().top - list.getBoundingClientRect().top - list.querySelector("thead").offsetHeight;
  row.scrollIntoView({ block: "nearest" });
  row.querySelector("a").focus({ preventScroll: true });
}

// Go to a unit by its id or one of the user's own ids, or else to a street: the whole name, or a part of it.
function find(typed) {
  const wanted = typed.trim().toLowerCase();
  if (!wanted) return;
  const is = (text) => text.toLowerCase() === wanted;
  const unit = scene.units.find(({ id, own }) => is(id) || `${own}; `.toLowerCase().includes(`: ${wanted}; `));
  if (unit) return showOnMap(unit);
  const street = streets.find(({ name }) => is(name)) ?? streets.find(({ name }) => name.toLowerCase().includes(wanted));
  pick();
  remember("replaceState");
  byId("picked").textContent = street ? street.name : `No unit or street is called “${typed.trim()}”.`;
  if (!street) return;
  scene.street = pathOf(streets.filter(({ name }) => name === street.name).map(({ line }) => line));
  const [xs, ys] = [0, 1].map((axis) => street.line.map((point) => point[axis]));
  const [west, east, south, north] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const span = Math.max(east - west, north - south, 300 / data.step);
  view.look((west + east) / 2, (south + north) / 2, Math.min(...view.size) / (1.2 * span));
}
