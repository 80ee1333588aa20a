// The report's data, unpacked as it is needed.

class Recording {
  #shapes;
  #backdrops;
  #latest = {};

  constructor({ summary, frames, backdrops, shapes, worst }) {
    const merged = (regular, pinned) => [...regular, ...pinned.filter(item => item && !regular.some(other => other.time === item.time))].sort((a, b) => a.time - b.time);
    Object.assign(this, { summary, shapes, worst, frames: merged(frames, worst.map(item => item.frame)) });
    this.#backdrops = merged(backdrops, worst.map(item => item.backdrop));
    this.#shapes = new Map(shapes.toReversed().map(shape => [shape.id, shape]));
  }

  /** Of the last frame that is not later. */
  indexAt(time) {
    return Math.max(0, this.frames.findLastIndex(frame => frame.time <= time));
  }

  /** With its objects and labels; undefined if there is none. */
  frame(index) {
    const frame = this.frames[index];
    return frame && (frame.unpacked ??= { ...frame, ...unpackFrame(frame) });
  }

  /** The nearest in time. Only the latest is kept unpacked, because they are large. */
  backdrop(time) {
    const packed = this.#backdrops.reduce((best, other) => Math.abs(other.time - time) < Math.abs(best.time - time) ? other : best);
    if (this.#latest.packed !== packed) this.#latest = { packed, unpacked: unpackBackdrop(packed) };
    return this.#latest.unpacked;
  }

  shape(id) {
    const shape = this.#shapes.get(id);
    return shape && (shape.unpacked ??= { ...shape, ...unpackShape(shape) });
  }

  object(index, id) {
    return this.frame(index)?.objects.find(object => object.id === id);
  }

  history(id) {
    return this.frames.map(({ time }, index) => ({ time, ...this.object(index, id) })).filter(sample => sample.id === id);
  }

  className(kind) {
    return this.summary.classes[kind].name;
  }

  colourOf({ kind, moves, mode }, colourBy = 'class') {
    return colourBy === 'mode' ? this.summary.modeColours[mode] : this.summary.classes[kind][moves ? 'moving' : 'standing'];
  }
}
