// Sketches one scan: returns, structure, road users with their motion, labels and the ego.

const DOTS = [
  { key: 'ground', name: 'ground', colour: '#3a4756', pixels: 1.5 },
  { key: 'obstacles', name: 'obstacle', colour: '#8996a5', pixels: 1.5 },
  { key: 'roadUsers', name: 'on a road user', colour: '#ffffff', pixels: 1.6, isFleeting: true },
  { key: 'radar', name: 'radar', colour: '#d98cff', pixels: 4, isFleeting: true },
];
const TRAIL_SECONDS = 4;

const footOf = ({ centre, size }) => [centre[0], centre[1], centre[2] - size[2] / 2];
const topOf = ({ centre, size }) => [centre[0], centre[1], centre[2] + size[2] / 2];
const egoOf = ({ ego }) => ({ centre: ego.slice(0, 3), yaw: ego[3] });

function holds({ centre, yaw, size }, point) {
  const [x, y] = turned(minus(point, centre), -yaw);
  return Math.abs(x) < size[0] / 2 && Math.abs(y) < size[1] / 2;
}

/** Another scan's returns still show what stands, but not what moves. */
function sketchReturns(sketch, backdrop, time) {
  for (const { key, colour, pixels } of DOTS.filter(kind => !kind.isFleeting || backdrop.time === time)) {
    for (const layer of backdrop.layers) sketch.batch('dots', layer[key], colour, { centre: backdrop.origin, pixels });
  }
}

/** What is a road user by now, or with hindsight, is left out. */
function sketchStructure(sketch, recording, backdrop, objects, colourBy) {
  const lines = new Map();
  for (const { mode, foot, height, outline } of backdrop.structure) {
    const middle = plus(backdrop.origin, times(outline.reduce(plus, [0, 0, 0]), 1 / outline.length));
    if (objects.some(object => holds(object, middle))) continue;
    const colour = recording.colourOf({ kind: 0, moves: false, mode }, colourBy), ends = lines.get(colour) ?? lines.set(colour, []).get(colour);
    outline.forEach(([x, y], i) => {
      const [nextX, nextY] = outline[(i + 1) % outline.length];
      ends.push(x, y, foot, nextX, nextY, foot, x, y, foot + height, nextX, nextY, foot + height);
      if (i % Math.ceil(outline.length / 4) === 0) ends.push(x, y, foot, x, y, foot + height);
    });
  }
  lines.forEach((ends, colour) => sketch.batch('lines', new Float32Array(ends), colour, { centre: backdrop.origin, alpha: 0.6 }));
}

/** The latest stage that was kept of its shape, stretched to its box. With hindsight that is the final one from the start. */
function sketchSurface(sketch, recording, object, time, colour) {
  const { centre, yaw, size } = object, shape = recording.shape(object.id);
  const stage = recording.summary.isSmoothed ? shape?.stages[shape.final] : shape?.stages.findLast(other => other.time <= time) ?? shape?.stages[0];
  if (!stage) return sketch.batch('faces', CUBE_FACES, colour, { centre, yaw, scale: size, alpha: 0.35 });
  sketch.batch('faces', stage.faces, colour, { centre, yaw, scale: size.map((side, axis) => side / Math.max(stage.size[axis], 0.01)), alpha: 0.88 });
}

function trailOf(recording, index, id) {
  const trail = [], now = recording.frames[index].time;
  for (let k = index; recording.object(k, id) && (index - k < 3 || now - recording.frames[k].time <= TRAIL_SECONDS); k--) trail.push(footOf(recording.object(k, id)));
  return trail;
}

function sketchObject(sketch, recording, object, { index, colourBy, selectedId, hidden }) {
  const colour = recording.colourOf(object, colourBy), isSelected = object.id === selectedId, top = topOf(object), foot = footOf(object);
  if (!hidden.has('surfaces')) sketchSurface(sketch, recording, object, recording.frames[index].time, colour);
  if (isSelected || !hidden.has('outlines')) sketch.box(object, isSelected ? '#ffffff' : colour, isSelected ? 1 : 0.5);
  if (object.moves && !hidden.has('motion')) {
    sketch.stroke(trailOf(recording, index, object.id), colour + '70', { width: 2.5 });
    sketch.stroke([foot, ...object.path.map(step => plus(foot, step))], colour, { dash: [5, 5] });
    sketch.stroke([top, plus(top, times(object.velocity, 0.5))], INK, { hasHead: true });
  }
  if (isSelected || !hidden.has('names')) {
    const speed = object.moves ? ` ${Math.hypot(...object.velocity).toFixed(1)} m/s` : '';
    sketch.tag(top, `${object.id} ${recording.className(object.kind)}${speed}`, object.moves || isSelected ? INK : FAINT);
  }
}

function sketchLabels(sketch, recording, { objects, labels, strays }) {
  for (const label of labels) {
    sketch.box(label, label.id ? TRUTH : ALARM, 0.8);
    if (label.id) continue;
    sketch.stroke(footprintOf(label), ALARM, { width: 2.5 });
    sketch.tag(topOf(label), `missed ${recording.className(label.kind)}`, ALARM);
  }
  for (const stray of objects.filter(object => strays.includes(object.id))) sketch.stroke(footprintOf(stray), ALARM, { width: 2, dash: [3, 3] });
}

function sketchEgo(sketch, { front, rear, width }, { centre, yaw }, floor) {
  const side = width / 2, shoulder = front - 0.6 * Math.min(side, front + rear);
  const outline = [[front, 0], [shoulder, side], [-rear, side], [-rear, -side], [shoulder, -side], [front, 0]];
  sketch.stroke(outline.map(([x, y]) => plus(centre, turned([x, y, floor], yaw))), '#ffffff', { width: 2 });
}

function sketchRangeRings(sketch, { centre }, { step, floor }) {
  for (let ring = 1; ring <= 5; ring++) {
    const corner = i => turned([ring * step, 0, floor], Math.ceil(i / 2) * Math.PI / 36);
    sketch.batch('lines', new Float32Array(Array.from({ length: 144 }, (_, i) => corner(i)).flat()), '#1b242e', { centre });
  }
}

/** Tags come in order of importance: what was missed, the selection, movers, and the rest. */
function sketchScene(recording, state) {
  const sketch = new Sketch(), frame = recording.frame(state.index), { hidden } = state;
  if (!frame) {
    sketch.tag([0, 0, 0], 'No scan was tracked.', INK);
    return sketch;
  }
  const backdrop = recording.backdrop(frame.time), rank = object => object.id === state.selectedId ? 2 : +object.moves;
  sketchRangeRings(sketch, egoOf(frame), state.rings);
  if (!hidden.has('points')) sketchReturns(sketch, backdrop, frame.time);
  if (!hidden.has('outlines')) sketchStructure(sketch, recording, backdrop, frame.objects, state.colourBy);
  if (!hidden.has('truth')) sketchLabels(sketch, recording, frame);
  for (const object of frame.objects.toSorted((a, b) => rank(b) - rank(a))) sketchObject(sketch, recording, object, state);
  sketchEgo(sketch, recording.summary.ego, egoOf(frame), state.rings.floor);
  return sketch;
}

/** The object nearest to a place on the canvas, if that lies on it or close by. */
function objectAt(objects, lens, [x, y]) {
  const slack = 12;
  const hits = objects.filter(object => lens.sees(object.centre)).map(object => {
    const corners = visiblePart(lens, footprintOf(object).flatMap(corner => [corner, plus(corner, [0, 0, object.size[2]])]));
    const spans = (axis, at) => corners.some(corner => corner[axis] < at + slack) && corners.some(corner => corner[axis] > at - slack);
    const centre = lens.project(object.centre);
    return { object, distance: spans(0, x) && spans(1, y) ? Math.hypot(centre[0] - x, centre[1] - y) : Infinity };
  });
  return hits.filter(hit => hit.distance < Infinity).sort((a, b) => a.distance - b.distance)[0]?.object;
}
