// Playing one start time of the replay: where its vehicles are, and which of them have the message.
const { spread } = data;
const tracks = spread ? unpackLines(spread.tracks) : [];
const FRAME_MS = 500;
const WARNED_VEHICLE = { shape: "circle", fill: colours.covered, edge: colours.paper };
const UNWARNED_VEHICLE = { shape: "diamond", fill: colours.too_many, edge: colours.paper };
let timer = null;

// Each vehicle's track so far, and whether it has the message; none while the player is off.
function vehiclesNow(layout) {
  if (!spread || !byId("vehicles").checked) return [];
  const frame = byId("moment").valueAsNumber;
  return tracks.map((track, index) => ({
    trail: track.slice(0, frame + 1),
    symbol: layout.spread.warned_at[index] <= frame ? WARNED_VEHICLE : UNWARNED_VEHICLE,
  }));
}

function showMoment(layout) {
  if (!spread) return;
  const frame = byId("moment").valueAsNumber;
  const warned = Math.round(layout.spread.shares[frame] * spread.vehicles);
  const words = `After ${number(spread.elapsed_s[frame])} s, ${number(warned)} of ${number(spread.vehicles)} vehicles have the warning.`;
  byId("moment").ariaValueText = words;
  byId("moment-words").textContent = byId("vehicles").checked ? words : "";
}

function pause() {
  clearInterval(timer);
  timer = null;
  byId("play").textContent = "Play a warning";
}

function hideVehicles() {
  if (!spread) return;
  pause();
  byId("vehicles").checked = false;
}

// `onSwitch` is called when the vehicles are shown or hidden, and `onFrame` when they move.
function startPlayer({ onSwitch, onFrame }) {
  if (!spread) return;
  const [slider, tick] = [byId("moment"), byId("vehicles")];
  const goTo = (frame) => {
    slider.value = frame;
    if (slider.value === slider.max) pause();
    if (tick.checked) return onFrame();
    tick.checked = true;
    onSwitch();
  };
  slider.oninput = () => {
    pause();
    goTo(slider.valueAsNumber);
  };
  tick.onchange = () => {
    pause();
    onSwitch();
  };
  byId("play").onclick = () => {
    if (timer) return pause();
    byId("play").textContent = "Pause";
    timer = setInterval(() => goTo(slider.valueAsNumber + 1), FRAME_MS);
    goTo(slider.value === slider.max ? 0 : slider.valueAsNumber);
  };
}
