// Joins the parts: what is shown, and the buttons and keys that change it.

const recording = new Recording(JSON.parse(byId('data').textContent));
const state = { index: 0, selectedId: null, colourBy: 'class', hidden: new Set(), anchor: null, rings: null, worst: -1 };
const scene = new Viewer(byId('scene'));
const player = new Player(recording, show);
const detail = new Detail(recording, visit, time => seek(recording.indexAt(time)));

/** The pose that the camera keeps its place to. It does not turn with an object, whose front may be found late. */
function anchorAt(index) {
  const frame = recording.frame(index), object = recording.object(index, state.selectedId);
  return { ego: frame && egoOf(frame), object: object && { centre: object.centre, yaw: 0 } }[byId('follow').value];
}

function show(index = state.index) {
  const time = recording.frames[index]?.time ?? 0, anchor = anchorAt(index);
  if (anchor && state.anchor) scene.camera.carry(state.anchor, anchor);
  state.anchor = anchor ?? state.anchor;
  state.index = byId('scrub').value = index;
  byId('clock').textContent = `${time.toFixed(2)} s`;
  scene.show(sketchScene(recording, state));
  detail.drawHistory(time);
}

function seek(index) {
  player.pause();
  show(clamp(index, 0, Math.max(recording.frames.length - 1, 0)));
}

function follow(what) {
  byId('follow').value = what;
  const nearest = detail.history.toSorted((a, b) => Math.abs(a.time - recording.frames[state.index].time) - Math.abs(b.time - recording.frames[state.index].time))[0];
  if (what === 'object' && nearest && !recording.object(state.index, state.selectedId)) state.index = recording.indexAt(nearest.time);
  state.anchor = anchorAt(state.index);
  if (state.anchor) scene.camera.target = what === 'ego' ? plus(state.anchor.centre, [0, 0, state.rings.floor]) : state.anchor.centre;
  show();
}

function select(id) {
  state.selectedId = id;
  detail.select(id);
  if (byId('follow').value === 'object') follow('object');
  else show();
}

/** The index of the frame in which the selected object is nearest to the ego. */
function closestPass() {
  const passes = detail.history.map(({ time, centre }) => ({ index: recording.indexAt(time), centre }));
  const range = ({ index, centre }) => Math.hypot(...minus(centre, recording.frames[index].ego));
  return passes.sort((a, b) => range(a) - range(b))[0]?.index ?? state.index;
}

function visit(id) {
  select(id);
  seek(closestPass());
  byId('view').scrollIntoView({ behavior: 'smooth', block: 'nearest' });
}

/** Frames the scene so that the scan's mistakes are in view. */
function showWorst(rank) {
  const worst = recording.worst[state.worst = rank % recording.worst.length];
  if (!worst) return;
  seek(recording.indexAt(worst.frame.time));
  resetView();
  const { labels, objects, strays } = recording.frame(state.index), { distance } = scene.camera;
  const missed = labels.filter(label => !label.id), mistakes = [...missed, ...objects.filter(object => strays.includes(object.id))];
  scene.frame([scene.camera.target, ...(mistakes.length > 0 ? mistakes : labels).flatMap(footprintOf)]);
  scene.camera.distance = Math.max(scene.camera.distance, distance);
}

function resetView() {
  byId('follow').value = 'ego';
  state.rings = frameScene(scene, recording, state.index);
  state.anchor = anchorAt(state.index);
  colour(state.colourBy);
}

function lookFromTop(isTop) {
  scene.camera.isTop = isTop || scene.isFlat;
  byId('top').setAttribute('aria-pressed', scene.camera.isTop);
  byId('top').disabled = scene.isFlat;
  scene.redraw();
}

function colour(by) {
  state.colourBy = byId('colour').value = by;
  fillLegend(recording.summary, state, scene.isFlat);
  show();
}

function zoom(factor) {
  scene.camera.zoom(factor);
  scene.redraw();
}

function togglePlaying() {
  if (player.isPlaying) player.pause();
  else player.play(state.index);
}

function changeSpeed(steps) {
  const speed = byId('speed');
  speed.selectedIndex = clamp(speed.selectedIndex + steps, 0, speed.length - 1);
}

const KEYS = {
  ' ': togglePlaying,
  arrowleft: event => seek(state.index - (event.shiftKey ? 10 : 1)),
  arrowright: event => seek(state.index + (event.shiftKey ? 10 : 1)),
  home: () => seek(0),
  end: () => seek(Infinity),
  '[': () => changeSpeed(-1),
  ']': () => changeSpeed(1),
  '+': () => zoom(1 / 1.3),
  '=': () => zoom(1 / 1.3),
  '-': () => zoom(1.3),
  t: () => lookFromTop(!scene.camera.isTop),
  f: () => follow({ ego: 'object', object: 'nothing', nothing: 'ego' }[byId('follow').value]),
  c: () => colour(state.colourBy === 'class' ? 'mode' : 'class'),
  r: resetView,
  w: () => showWorst(state.worst + 1),
};

function onKey(event) {
  const key = event.key.toLowerCase(), isOwn = key === ' ' ? event.target.matches('button, [type=checkbox]') : event.target.id === 'growth' && key.length > 1;
  if (isOwn || event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(KEYS, key)) return;
  event.preventDefault();
  KEYS[key](event);
}

function listen() {
  byId('scrub').max = Math.max(0, recording.frames.length - 1);
  byId('scrub').oninput = event => seek(+event.target.value);
  byId('follow').onchange = event => follow(event.target.value);
  byId('colour').onchange = event => colour(event.target.value);
  for (const [id, key] of Object.entries({ play: ' ', top: 't', reset: 'r', 'zoom-in': '+', 'zoom-out': '-' })) byId(id).onclick = KEYS[key];
  byId('layers').onchange = ({ target }) => {
    state.hidden[target.checked ? 'delete' : 'add'](target.value);
    show();
  };
  recording.worst.forEach(({ frame, faults }, rank) => add(byId('worst'), 'button', `${frame.time.toFixed(1)} s: ${faults}`).onclick = () => showWorst(rank));
  scene.onClick = place => {
    const object = objectAt(recording.frame(state.index)?.objects ?? [], scene.lens, place);
    if (object) select(object.id);
  };
  scene.onFlat = () => {
    lookFromTop(true);
    resetView();
  };
  document.onkeydown = onKey;

  // What the mouse has used must not keep the keys for itself.
  document.onclick = ({ detail: clicks, target }) => clicks > 0 && target.tagName !== 'SELECT' && setTimeout(() => document.activeElement.blur());
  window.onresize = () => {
    drawLatency(byId('latency'), recording.summary.latency);
    if (state.selectedId !== null) detail.select(state.selectedId);
    show();
  };
}

fillHeader(recording.summary);
fillTables(recording.summary);
listen();
if (recording.shapes.length > 0) {
  detail.select(state.selectedId = recording.shapes[0].id);
  state.index = closestPass();
}

// Where few scans are kept, real time would seem to stand still.
while (recording.summary.run.seconds / recording.frames.length / byId('speed').value > 0.5 && byId('speed').selectedIndex < byId('speed').length - 1) changeSpeed(1);
lookFromTop(false);
resetView();
drawLatency(byId('latency'), recording.summary.latency);
