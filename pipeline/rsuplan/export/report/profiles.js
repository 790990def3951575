// Each relay link in words and, over real ground, as a section drawn from the side.
const PROFILES_AT_ONCE = 24;

function linkWords(link) {
  const room = link.clearance_m === null ? [] : [`${number(link.clearance_m)} m from walls`];
  return [`${Math.round(link.length_m)} m`, `${number(link.margin_db)} dB to spare`, ...room].join(", ");
}

function svg(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

function profile(unit, sender) {
  const { ground, antennas, length_m, ground_clearance_m } = unit.link;
  const [left, right, top, bottom] = [48, 310, 12, 104];
  const [low, high] = [Math.floor(Math.min(...ground) - 1), Math.ceil(Math.max(...antennas, ...ground))];
  const x = (step) => left + ((right - left) * step) / (ground.length - 1);
  const y = (metres) => bottom - ((bottom - top) * (metres - low)) / (high - low);
  const label = (x, y, anchor, text) => svg("text", { x, y, "text-anchor": anchor, fill: colours.muted, "font-size": 11 }, text);
  const mast = (x, foot, tip) => svg("line", { x1: x, x2: x, y1: y(foot), y2: y(tip), stroke: colours.ink, "stroke-width": 2 });
  const outline = [[left, bottom], ...ground.map((metres, step) => [x(step), y(metres)]), [right, bottom]];
  const words = `${number(ground_clearance_m)} m above the ground at its lowest`;
  const drawing = svg(
    "svg",
    { viewBox: "0 0 320 122", role: "img", "aria-label": `The link from ${sender.id} to ${unit.id} is ${words}` },
    svg("polygon", { points: outline.join(" "), fill: colours.building, stroke: colours.muted, "stroke-width": 0.6 }),
    svg("line", { x1: left, y1: y(antennas[0]), x2: right, y2: y(antennas[1]), stroke: colours.covered, "stroke-width": 2 }),
    mast(left, ground[0], antennas[0]),
    mast(right, ground.at(-1), antennas[1]),
    label(left - 5, top + 4, "end", `${high} m`),
    label(left - 5, bottom, "end", `${low} m`),
    label(left, 118, "start", sender.id),
    label((left + right) / 2, 118, "middle", `${Math.round(length_m)} m`),
    label(right, 118, "end", unit.id),
  );
  return element("figure", {}, drawing, element("figcaption", { className: "note" }, words));
}

function showProfiles(units, count = PROFILES_AT_ONCE) {
  const linked = units.filter((unit) => unit.link?.ground);
  byId("profiles").hidden = !linked.length;
  byId("profile-list").replaceChildren(...linked.slice(0, count).map((unit) => profile(unit, units[unit.parent])));
  Object.assign(byId("more-profiles"), { hidden: linked.length <= count, onclick: () => showProfiles(units, linked.length) });
}
