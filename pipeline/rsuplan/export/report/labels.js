// Naming units and streets wherever there is room, by the greedy rule of labels.py. Lengths are in pixels.
const [UNIT_FONT, STREET_FONT] = ["bold 12px system-ui, sans-serif", "11px system-ui, sans-serif"];
const [LABEL_HEIGHT, LABEL_STEP, LABEL_REPEAT, MOST_UNIT_LABELS, MOST_STREET_LABELS] = [14, 24, 380, 60, 80];
const ROUND_A_MARK = [[1, -0.5], [-1, -0.5], [1, 0.5], [-1, 0.5], [1, 0], [-1, 0], [0, -1], [0, 1]];
const streets = unpackLines(data.streets).map((line, index) => ({
  line,
  name: data.streets.names[index],
  length: line.slice(1).reduce((sum, [x, y], at) => sum + Math.hypot(x - line[at][0], y - line[at][1]), 0),
}));

// A box has its middle, half its width and height, and the direction of its text.
const boxAt = (x, y, width, height, angle = 0) => ({ x, y, a: width / 2, b: height / 2, cos: Math.cos(angle), sin: Math.sin(angle) });
const reachAlong = (box, x, y) => box.a * Math.abs(box.cos * x + box.sin * y) + box.b * Math.abs(box.cos * y - box.sin * x);

// Two boxes overlap unless the direction of some side separates them.
function overlap(one, other) {
  const apart = (x, y) => Math.abs((other.x - one.x) * x + (other.y - one.y) * y) >= reachAlong(one, x, y) + reachAlong(other, x, y);
  return ![one, other].some(({ cos, sin }) => apart(cos, sin) || apart(-sin, cos));
}

// The stretches of a line that may be in view, each as its points with their distance along it.
function stretchesInView(points, [width, height]) {
  const found = [];
  let open = null;
  for (let at = 1; at < points.length; at++) {
    const [from, to] = [points[at - 1], points[at]];
    let [enters, leaves] = [0, 1];
    [width, height].forEach((side, axis) => {
      const ends = [0, side].map((edge) => (edge - from[axis]) / (to[axis] - from[axis] || 1e-9));
      [enters, leaves] = [Math.max(enters, Math.min(...ends)), Math.min(leaves, Math.max(...ends))];
    });
    if (enters >= leaves) continue;
    const part = (share) => from.map((start, axis) => start + share * (to[axis] - start));
    if (!open || enters > 0) found.push((open = [[...part(enters), 0]]));
    open.push([...part(leaves), open.at(-1)[2] + (leaves - enters) * Math.hypot(to[0] - from[0], to[1] - from[1])]);
    if (leaves < 1) open = null;
  }
  return found;
}

function pointAlong(stretch, distance) {
  const at = Math.max(1, stretch.findIndex((point) => point[2] >= distance));
  const [from, to] = [stretch[at - 1], stretch[at]];
  return [0, 1].map((axis) => from[axis] + ((to[axis] - from[axis]) * (distance - from[2])) / (to[2] - from[2] || 1));
}

// The boxes in which a name of some width could stand beside a stretch, from its middle outwards.
function* boxesBeside(stretch, width, roadPixels) {
  const length = stretch.at(-1)[2];
  for (let turn = 0; Math.ceil(turn / 2) * LABEL_STEP < (length - width) / 2; turn++) {
    const along = length / 2 + (turn % 2 ? 1 : -1) * Math.ceil(turn / 2) * LABEL_STEP;
    const [start, middle, end] = [-0.5, 0, 0.5].map((share) => pointAlong(stretch, along + share * width));
    if (Math.hypot(end[0] - start[0], end[1] - start[1]) < 0.98 * width) continue;
    const angle = 1.5 - ((1.5 - Math.atan2(end[1] - start[1], end[0] - start[0]) + 2 * Math.PI) % Math.PI);
    const [x, y] = [0, 1].map((axis) => (start[axis] + 2 * middle[axis] + end[axis]) / 4);
    const above = (LABEL_HEIGHT + roadPixels) / 2;
    yield boxAt(x + above * Math.sin(angle), y - above * Math.cos(angle), width + 6, LABEL_HEIGHT + 2, angle);
  }
}

// The labels that fit in a view, each a box with its text. `pixelsOf` gives the size of a unit's mark, and
// `keepClear` are the boxes of what lies over the map.
function placeLabels(pen, view, units, { pixelsOf, roadPixels, keepClear }) {
  const size = view.size;
  const [left, top] = view.toScreen(0, 0);
  const toScreen = (x, y) => [left + x * view.scale, top - y * view.scale];
  const isInside = (box) => [box.x, box.y].every((at, axis) => Math.abs(at - size[axis] / 2) + reachAlong(box, 1 - axis, axis) <= size[axis] / 2);
  const marks = units
    .map((unit) => ({ ...boxAt(...toScreen(unit.x, unit.y), pixelsOf(unit), pixelsOf(unit)), text: unit.id }))
    .filter((mark) => overlap(mark, boxAt(size[0] / 2, size[1] / 2, ...size)));
  const [taken, labels] = [[...marks, ...keepClear], []];
  const take = (box, text, font) => {
    if (!isInside(box) || taken.some((other) => overlap(box, other))) return false;
    taken.push(box);
    return labels.push({ ...box, text, font });
  };
  pen.font = UNIT_FONT;
  for (const { x, y, a, text } of marks.slice(0, MOST_UNIT_LABELS)) {
    const width = pen.measureText(text).width + 2;
    const [across, down] = [width, LABEL_HEIGHT].map((side) => side / 2 + a + 0.5);
    ROUND_A_MARK.some(([right, below]) => take(boxAt(x + right * across, y + below * down, width, LABEL_HEIGHT), text, UNIT_FONT));
  }
  pen.font = STREET_FONT;
  const most = labels.length + MOST_STREET_LABELS;
  for (const street of streets) {
    if (labels.length >= most) break;
    street.width ??= pen.measureText(street.name).width;
    if (street.length * view.scale < street.width) continue;
    for (const stretch of stretchesInView(street.line.map((point) => toScreen(...point)), size)) {
      for (const box of boxesBeside(stretch, street.width, roadPixels)) {
        const repeats = labels.some(({ text, x, y }) => text === street.name && Math.hypot(x - box.x, y - box.y) < LABEL_REPEAT);
        if (!repeats) take(box, street.name, STREET_FONT);
      }
    }
  }
  return labels;
}

function drawLabels(pen, labels) {
  Object.assign(pen, { textAlign: "center", textBaseline: "middle", lineJoin: "round", lineWidth: 3, strokeStyle: `${colours.paper}e6` });
  for (const { x, y, cos, sin, text, font } of labels) {
    pen.save();
    pen.transform(cos, sin, -sin, cos, x, y);
    Object.assign(pen, { font, fillStyle: font === UNIT_FONT ? colours.ink : colours.street_name });
    pen.strokeText(text, 0, 0);
    pen.fillText(text, 0, 0);
    pen.restore();
  }
}
