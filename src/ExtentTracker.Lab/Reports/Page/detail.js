// The selected object's surface over its own returns, stage by stage, and the gallery to choose one from.

const CARDS_AT_ONCE = 24;

function sketchShape(shape, stageIndex, colour, withReturns) {
  const sketch = new Sketch(), stage = shape.stages[stageIndex], { centre, yaw } = stage;
  const returns = stageIndex === shape.final ? shape.returns : shape.returns.subarray(0, 3 * stage.count);
  sketch.batch('faces', stage.faces, colour, { centre, yaw, alpha: withReturns ? 0.72 : 1 });
  if (withReturns) sketch.batch('dots', returns, '#ffffff', { pixels: 2 });
  if (withReturns) sketch.box(stage, '#465464');
  return { sketch, count: returns.length / 3 };
}

/** From ahead and to the left, with the final box just in view. */
function aimAtShape(camera, shape, canvas) {
  const { size } = shape.stages[shape.final];
  Object.assign(camera, { target: [0, 0, 0], azimuth: 0.95, elevation: 0.35 });
  camera.frame(CUBE_CORNERS.map(corner => corner.map((side, axis) => side * size[axis])), canvas.clientWidth, canvas.clientHeight);
}

class Detail {
  viewer = new Viewer(byId('shape'));
  history = [];
  #recording;
  #shape;
  #cards = new Map();
  #timeAt;

  /** `choose` is told the id of a card that was clicked, and `seek` a time. */
  constructor(recording, choose, seek) {
    this.#recording = recording;
    byId('growth').oninput = event => this.#showStage(+event.target.value);
    byId('history').onclick = event => this.history.length > 0 && seek(this.#timeAt(event.offsetX));
    byId('more').onclick = () => this.#addCards(choose);
    this.#addCards(choose);
  }

  select(id) {
    const recording = this.#recording, shape = this.#shape = recording.shape(id);
    this.history = recording.history(id);
    this.#cards.forEach((card, other) => card.setAttribute('aria-pressed', other === id));
    byId('object-name').textContent = `Object ${id}: ${recording.className(shape?.class ?? this.history.at(-1).kind)}`;
    byId('growth').disabled = !shape || shape.stages.length < 2;
    if (shape) {
      Object.assign(byId('growth'), { max: shape.stages.length - 1, value: shape.final });
      aimAtShape(this.viewer.camera, shape, byId('shape'));
      this.#showStage(shape.final);
    } else {
      byId('object-facts').textContent = 'It has no surface here: it was too brief to learn one, or too many others had to be kept.';
      this.viewer.show(new Sketch());
    }
  }

  drawHistory(now) {
    this.#timeAt = drawHistory(byId('history'), this.#recording, this.history, now);
  }

  #colourOf(shape) {
    return this.#recording.colourOf({ kind: shape.class, moves: shape.hasMoved });
  }

  #showStage(index) {
    const shape = this.#shape, { size, model, time } = shape.stages[index], { sketch, count } = sketchShape(shape, index, this.#colourOf(shape), true);
    const which = index === shape.final ? 'Its best surface' : `Stage ${index + 1} of ${shape.stages.length}`;
    byId('object-facts').textContent = `${which}: ${size.map(side => side.toFixed(2)).join(' \u00d7 ')} m, by ${model} at ${time.toFixed(1)} s, over ${count} of its returns.`;
    this.viewer.show(sketch);
  }

  #addCards(choose) {
    const recording = this.#recording, unseen = recording.shapes.filter(({ id }) => !this.#cards.has(id));
    for (const shape of unseen.slice(0, CARDS_AT_ONCE).map(({ id }) => recording.shape(id))) {
      const card = add(byId('gallery'), 'button'), canvas = add(card, 'canvas'), camera = new Camera();
      add(card, 'span', `${shape.id} ${recording.className(shape.class)}`);
      card.onclick = () => choose(shape.id);
      this.#cards.set(shape.id, card);
      const { pen, width, height } = blank(canvas);
      aimAtShape(camera, shape, canvas);
      paintBatches(pen, camera.lens(width, height), sketchShape(shape, shape.final, this.#colourOf(shape), false).sketch.batches);
    }
    byId('more').hidden = unseen.length <= CARDS_AT_ONCE;
  }
}
