// A sketch on the page, with a camera that the mouse and fingers move.

class Viewer {
  camera = new Camera();
  /** Is told where a click was. */
  onClick = () => {};
  /** Is told when WebGL has been lost. */
  onFlat = () => {};
  #overlay;
  #painter;
  #sketch = new Sketch();
  #isDue = false;
  #pointers = new Map();
  #dragged = 0;

  /** The element holds two canvases, one over the other. */
  constructor(element) {
    const [solid, overlay] = element.querySelectorAll('canvas');
    this.#overlay = overlay;
    this.#painter = WebGlPainter.on(solid);
    solid.addEventListener('webglcontextlost', () => {
      this.#painter = null;
      solid.hidden = true;
      this.onFlat();
      this.redraw();
    });
    overlay.oncontextmenu = event => event.preventDefault();
    overlay.onpointerdown = event => this.#press(event);
    overlay.onpointermove = event => this.#move(event);
    overlay.onpointerup = overlay.onpointercancel = event => this.#release(event);
    overlay.addEventListener('wheel', event => this.#scroll(event), { passive: false });
  }

  get isFlat() {
    return !this.#painter;
  }

  get lens() {
    return this.camera.lens(this.#overlay.clientWidth, this.#overlay.clientHeight);
  }

  frame(points, share) {
    this.camera.frame(points, this.#overlay.clientWidth, this.#overlay.clientHeight, share);
  }

  show(sketch) {
    this.#sketch = sketch;
    this.redraw();
  }

  /** At most once for each refresh of the screen. */
  redraw() {
    if (this.#isDue) return;
    this.#isDue = true;
    requestAnimationFrame(() => {
      this.#isDue = false;
      const { pen } = blank(this.#overlay), { lens } = this, { batches, strokes, tags } = this.#sketch;
      if (this.#painter) this.#painter.paint(lens, batches);
      else paintBatches(pen, lens, batches);
      paintStrokes(pen, lens, strokes);
      paintTags(pen, lens, tags);
    });
  }

  #press(event) {
    this.#overlay.setPointerCapture(event.pointerId);
    this.#pointers.set(event.pointerId, [event.clientX, event.clientY]);
    this.#dragged = this.#pointers.size > 1 ? Infinity : 0;
  }

  /** One pointer orbits; the other buttons and Shift pan, and from the top it is the other way round. Two fingers pan and zoom. */
  #move(event) {
    const last = this.#pointers.get(event.pointerId);
    if (!last) return;
    const now = [event.clientX, event.clientY], dx = now[0] - last[0], dy = now[1] - last[1], { camera } = this, height = this.#overlay.clientHeight;
    const other = [...this.#pointers.values()].find(place => place !== last);
    this.#pointers.set(event.pointerId, now);
    this.#dragged += Math.hypot(dx, dy);
    if (other) {
      const [before, after] = [last, now].map(([x, y]) => Math.max(1, Math.hypot(x - other[0], y - other[1])));
      camera.zoom(before / after);
      camera.pan(dx / 2, dy / 2, height);
    } else if ((event.buttons > 1 || event.shiftKey) !== camera.isTop) {
      camera.pan(dx, dy, height);
    } else {
      camera.orbit(dx, camera.isTop ? 0 : dy);
    }
    this.redraw();
  }

  #release(event) {
    const isClick = this.#pointers.delete(event.pointerId) && this.#dragged < 5 && event.type === 'pointerup' && event.button === 0;
    if (isClick) this.onClick([event.offsetX, event.offsetY]);
  }

  #scroll(event) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 40);
    this.camera.zoom(Math.exp(clamp(pixels, -300, 300) / 600));
    this.redraw();
  }
}
