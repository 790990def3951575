// Drawing a layout. Positions are in steps of `data.step` metres.
const data = JSON.parse(document.getElementById("data").textContent);
const { colours } = data;
const byId = (id) => document.getElementById(id);
const number = (value) => value.toLocaleString("en-US", { maximumFractionDigits: 6 });
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

function unpackLines({ counts, offsets }) {
  let [x, y, at] = [0, 0, 0];
  return counts.map((count) => Array.from({ length: count }, () => [(x += offsets[at++]), (y += offsets[at++])]));
}

function pathOf(lines) {
  const path = new Path2D();
  for (const line of lines) line.forEach(([x, y], at) => (at ? path.lineTo(x, y) : path.moveTo(x, y)));
  return path;
}

const roads = unpackLines(data.roads);
const zones = pathOf(unpackLines(data.zones));
const buildings = pathOf(data.buildings ? unpackLines(data.buildings) : []);
const roadLength = roads.reduce((sum, line) => sum + Math.hypot(line[0][0] - line.at(-1)[0], line[0][1] - line.at(-1)[1]), 0);
const roadSpacing = ((data.view[2] - data.view[0]) * (data.view[3] - data.view[1])) / Math.max(roadLength, 1);

function unpackUnits(layout) {
  return layout.site.map((site, index) => {
    const [x, y, east, north, location, own] = data.sites[site];
    const symbol = data.symbols[layout.symbol[index]];
    const cabled = layout.parent[index] < 0;
    const [parent, cost, lost, cutOff] = ["parent", "cost", "lost", "cutOff"].map((column) => layout[column][index]);
    const id = layout.ids[index];
    const radius = layout.ranges[cabled ? "cabled" : "wireless"] / data.step;
    return { id, x, y, east, north, location, own, symbol, cabled, radius, parent, cost, lost, cutOff, why: layout.why?.[index], link: layout.links[id] };
  });
}

// The roads in classes, each with a label, a colour and a relative width, and the strokes that draw them.
function classifyRoads(layout, theme) {
  const ramp = data.ramps[theme];
  let classes, classOf, widthOf;
  if (theme === "warned") {
    const { labels, colours, widths, traffic } = data.warned;
    classes = labels.map((label, rank) => ({ label, colour: colours[rank], width: rank ? 1.2 : widths[0] }));
    classOf = (road) => Number(layout.warned[road]);
    widthOf = (road) => widths[traffic[road]];
  } else if (ramp) {
    classes = ramp.labels.map((label, rank) => ({ label, colour: ramp.colours[rank], width: 0.6 + 0.17 * rank }));
    classOf = (road) => Number(ramp.classes[road]);
  } else {
    const bits = atob(layout.covered);
    classes = [
      { label: "Road not covered", colour: colours.uncovered, width: 0.75 },
      { label: "Covered road", colour: colours.covered, width: 1 },
    ];
    classOf = (road) => (bits.charCodeAt(road >> 3) >> (road & 7)) & 1;
  }
  const alike = new Map();
  roads.forEach((line, road) => {
    const rank = classOf(road);
    const width = widthOf ? widthOf(road) : classes[rank].width;
    const key = `${rank} ${width}`;
    if (!alike.has(key)) alike.set(key, { rank, width, colour: classes[rank].colour, lines: [] });
    alike.get(key).lines.push(line);
  });
  const strokes = [...alike.values()].map(({ lines, ...look }) => ({ ...look, path: pathOf(lines) }));
  return { classes, classOf, strokes: strokes.sort((a, b) => a.width - b.width || a.rank - b.rank) };
}

function makeScene(layout, theme) {
  const units = unpackUnits(layout);
  const rings = { cabled: new Path2D(), wireless: new Path2D(), all: new Path2D() };
  const reach = layout.reach && unpackLines(layout.reach);
  units.forEach(({ x, y, radius, cabled }, index) => {
    const ring = pathOf(reach ? [reach[index]] : []);
    if (!reach) ring.arc(x, y, radius, 0, 2 * Math.PI);
    for (const path of [rings.all, cabled ? rings.cabled : rings.wireless]) path.addPath(ring);
  });
  const relayed = units.filter((unit) => !unit.cabled);
  const links = pathOf(relayed.map((unit) => [unit, units[unit.parent]].map(({ x, y }) => [x, y])));
  return { layout, units, rings, links, ...classifyRoads(layout, theme) };
}

function drawMark(pen, x, y, { shape, fill, edge }, size) {
  pen.beginPath();
  if (shape === "square") pen.rect(x - size / 2, y - size / 2, size, size);
  else if (shape === "diamond") {
    for (const [right, down] of [[1, 0], [0, 1], [-1, 0], [0, -1]]) pen.lineTo(x + 0.62 * size * right, y + 0.62 * size * down);
    pen.closePath();
  } else pen.arc(x, y, size / 2, 0, 2 * Math.PI);
  Object.assign(pen, { fillStyle: fill, strokeStyle: edge, lineWidth: size / (edge === colours.paper ? 10 : 5) });
  pen.fill();
  pen.stroke();
}

const MISSED = { shape: "circle", fill: `${colours.alert}c0`, edge: colours.paper };
const CANDIDATE = { shape: "circle", fill: colours.muted, edge: colours.paper };
const PICKED = { shape: "circle", fill: `${colours.paper}b0`, edge: colours.alert };
const RANGE_FILL = `${colours.covered}${data.buildings ? "33" : "17"}`;
const ZONE_FILL = `${colours.alert}22`;

// Draw with `ratio` dots to a pixel, and return the labels that found room.
function drawScene(canvas, view, scene, { shown, vehicles, ratio, keepClear }) {
  const [width, height] = view.size;
  Object.assign(canvas, { width: Math.round(width * ratio), height: Math.round(height * ratio) });
  const pen = canvas.getContext("2d");
  const [left, top] = view.toScreen(0, 0);
  pen.setTransform(view.scale * ratio, 0, 0, -view.scale * ratio, left * ratio, top * ratio);
  pen.lineCap = pen.lineJoin = "round";
  const stroke = (path, colour, pixels, dashes = []) => {
    Object.assign(pen, { strokeStyle: colour, lineWidth: pixels / view.scale });
    pen.setLineDash(dashes.map((dash) => dash / view.scale));
    pen.stroke(path);
  };
  const fill = (path, colour, rule) => {
    pen.fillStyle = colour;
    pen.fill(path, rule);
  };
  // Marks shrink where the view holds a crowd of them.
  const inView = (scene.units.length * view.wholeScale ** 2) / view.scale ** 2;
  const marks = clamp((40 / Math.max(inView, 1)) ** 0.3, 0.25, 1) * clamp(width / 600, 0.8, 1);
  const roadPixels = clamp(roadSpacing * view.scale * 0.13, 0.6, 3.5);

  fill(buildings, colours.building, "nonzero");
  if (shown.ranges) fill(scene.rings.all, RANGE_FILL, "nonzero");
  fill(zones, ZONE_FILL, "evenodd");
  stroke(zones, colours.alert, 1);
  if (scene.street) stroke(scene.street, `${colours.alert}50`, 3 * roadPixels + 8);
  // Under the vehicles the roads are plain, so that only one thing has colour.
  for (const { path, colour, width } of scene.strokes) {
    if (vehicles.length) stroke(path, colours.street, roadPixels * 0.6);
    else stroke(path, colour, roadPixels * width);
  }
  if (shown.ranges) {
    pen.globalAlpha = (data.buildings ? 0.4 : 0.7) * marks;
    stroke(scene.rings.cabled, colours.range, 1);
    stroke(scene.rings.wireless, colours.range, 1, scene.units.length < 500 ? [4, 4] : []);
    pen.globalAlpha = 1;
  }
  if (shown.links) {
    stroke(scene.links, `${colours.paper}cc`, 3.2 * marks);
    stroke(scene.links, colours.ink, 1.5 * marks);
  }
  const vehiclePixels = clamp(12 * (100 / vehicles.length) ** 0.25 * (view.scale / view.wholeScale) ** 0.3, 5, 12) * clamp(width / 600, 0.8, 1);
  for (const { trail, symbol } of vehicles) stroke(pathOf([trail]), `${symbol.fill}90`, vehiclePixels / 3);

  pen.setTransform(ratio, 0, 0, ratio, 0, 0);
  pen.setLineDash([]);
  pen.lineJoin = "miter";
  const mark = (x, y, symbol, size) => drawMark(pen, left + x * view.scale, top - y * view.scale, symbol, size);
  for (const [x, y] of data.candidates) mark(x, y, CANDIDATE, 2.4 * roadPixels + 1);
  if (shown.missed) for (const [x, y, share] of scene.layout.missed) mark(x, y, MISSED, 4 + share / 16);
  for (const { trail, symbol } of vehicles) mark(...trail.at(-1), symbol, vehiclePixels);
  for (const cabled of [false, true]) {
    for (const unit of scene.units) {
      if (unit.cabled === cabled) mark(unit.x, unit.y, unit.symbol, 15 * unit.symbol.size * marks);
    }
  }
  const first = (unit) => 2 * (unit === scene.picked) + unit.cabled;
  const ranked = [...scene.units].sort((a, b) => first(b) - first(a));
  if (scene.picked) {
    const { x, y, symbol } = scene.picked;
    mark(x, y, PICKED, 15 * marks + 14);
    mark(x, y, symbol, 15 * symbol.size * marks);
  }
  const pixelsOf = (unit) => 17 * marks + (unit === scene.picked ? 17 : 0);
  const labels = shown.names ? placeLabels(pen, view, ranked, { pixelsOf, roadPixels, keepClear }) : [];
  drawLabels(pen, labels);
  return labels;
}

function distanceToLine([x, y], line) {
  let least = Infinity;
  for (let at = 1; at < line.length; at++) {
    const [ax, ay, bx, by] = [line[at - 1][0] - x, line[at - 1][1] - y, line[at][0] - x, line[at][1] - y];
    const along = clamp((ax * (ax - bx) + ay * (ay - by)) / ((bx - ax) ** 2 + (by - ay) ** 2 || 1), 0, 1);
    least = Math.min(least, (ax + along * (bx - ax)) ** 2 + (ay + along * (by - ay)) ** 2);
  }
  return Math.sqrt(least);
}

// The index of the item nearest by `distanceOf`, or -1 if none is within `reach`.
function nearest(items, distanceOf, reach) {
  let found = -1;
  items.forEach((item, index) => {
    const distance = distanceOf(item);
    if (distance < reach) [found, reach] = [index, distance];
  });
  return found;
}
