// Panning and zooming a canvas by mouse, touch and keyboard. Map y runs up, and screen y down.
// `onPoint` gets the place that is pointed at, and `onPick` one that is clicked, tapped or entered.
class Viewport {
  constructor(canvas, bounds, { onChange, onPoint, onPick }) {
    Object.assign(this, { canvas, bounds, onChange, onPoint, onPick, pointers: new Map(), moved: false });
    this.fit();
    new ResizeObserver(() => this.resize()).observe(canvas);
    canvas.addEventListener("pointerdown", (event) => this.press(event));
    canvas.addEventListener("pointermove", (event) => this.drag(event));
    for (const type of ["pointerup", "pointercancel"]) {
      canvas.addEventListener(type, (event) => this.pointers.delete(event.pointerId));
    }
    canvas.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && onPoint(null));
    canvas.addEventListener("click", (event) => this.dragged < 5 && event.detail < 2 && onPick([event.offsetX, event.offsetY]));
    canvas.addEventListener("dblclick", (event) => this.zoom(2, [event.offsetX, event.offsetY]));
    canvas.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    canvas.addEventListener("keydown", (event) => this.key(event));
  }

  get size() {
    return [this.canvas.clientWidth, this.canvas.clientHeight];
  }

  get wholeScale() {
    const [left, bottom, right, top] = this.bounds;
    return Math.min(this.size[0] / (right - left), this.size[1] / (top - bottom));
  }

  toScreen(x, y) {
    return [this.size[0] / 2 + (x - this.x) * this.scale, this.size[1] / 2 - (y - this.y) * this.scale];
  }

  toMap([x, y]) {
    return [this.x + (x - this.size[0] / 2) / this.scale, this.y - (y - this.size[1] / 2) / this.scale];
  }

  look(x, y, scale, moved = true) {
    Object.assign(this, { x, y, scale, moved });
    this.onChange();
  }

  fit() {
    const [left, bottom, right, top] = this.bounds;
    this.look((left + right) / 2, (bottom + top) / 2, this.wholeScale, false);
  }

  resize() {
    if (this.moved) this.onChange();
    else this.fit();
  }

  pan(right, down) {
    this.look(this.x - right / this.scale, this.y + down / this.scale, this.scale);
  }

  zoom(factor, about = this.size.map((side) => side / 2)) {
    const scale = Math.min(Math.max(this.scale * factor, this.wholeScale / 4), Math.max(4, this.wholeScale));
    const [x, y] = this.toMap(about);
    const kept = this.scale / scale;
    this.look(x + (this.x - x) * kept, y + (this.y - y) * kept, scale);
  }

  press(event) {
    if (!this.pointers.size) this.dragged = 0;
    this.canvas.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    this.onPoint([event.offsetX, event.offsetY]);
  }

  drag(event) {
    const now = [event.offsetX, event.offsetY];
    const before = this.pointers.get(event.pointerId);
    if (!before) return this.onPoint(now);
    const other = [...this.pointers.values()].find((place) => place !== before);
    this.pointers.set(event.pointerId, now);
    this.dragged += Math.hypot(now[0] - before[0], now[1] - before[1]);
    // One finger is left to scroll the page.
    if (!other && event.pointerType === "touch") return;
    if (!other) return this.pan(now[0] - before[0], now[1] - before[1]);
    const apart = (place) => Math.max(1, Math.hypot(place[0] - other[0], place[1] - other[1]));
    this.pan((now[0] - before[0]) / 2, (now[1] - before[1]) / 2);
    this.zoom(apart(now) / apart(before), [(now[0] + other[0]) / 2, (now[1] + other[1]) / 2]);
  }

  wheel(event) {
    // Until the map is clicked, the wheel goes on scrolling the page.
    if (document.activeElement !== this.canvas && !event.ctrlKey) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    this.zoom(Math.exp(-pixels / 400), [event.offsetX, event.offsetY]);
  }

  key(event) {
    const step = { ArrowLeft: [80, 0], ArrowRight: [-80, 0], ArrowUp: [0, 80], ArrowDown: [0, -80] }[event.key];
    const factor = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 }[event.key];
    if ((!step && !factor && event.key !== "Enter") || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    const middle = this.size.map((side) => side / 2);
    if (step) this.pan(...step.map((pixels) => (event.shiftKey ? pixels / 8 : pixels)));
    else if (factor) this.zoom(factor);
    else return this.onPick(middle);
    this.onPoint(middle);
  }
}
