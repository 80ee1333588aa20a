// Fills the page from its data, and handles playing, scrubbing and selecting. Text from the data is only ever set as text.

const byId = id => document.getElementById(id);
const report = JSON.parse(byId('data').textContent);
const FIRST_VIEW = { azimuth: 0.95, elevation: 0.35 };
const state = { index: 0, reach: report.reach, selectedId: null, notable: null, view: { ...FIRST_VIEW }, timer: null, drawn: [], timeAt: null };

function add(parent, tag, text = '', colour = '') {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  element.style.color = colour;
  return element;
}

function addRow(table, cells, colour = '') {
  const row = byId(table).insertRow();
  cells.forEach((cell, i) => add(row, 'td', cell, i === 0 ? colour : ''));
}

function fillSummary() {
  byId('title').textContent = report.title;
  document.title = `${report.title} - Extent Tracker`;
  const facts = [
    ['scans', report.scans], ['duration', `${report.seconds.toFixed(1)} s`], ['objects', report.objectCount],
    ['median latency', `${report.stages.at(-1)[0].toFixed(1)} ms`], ['warnings', report.warningCount], ['frame', report.frameId],
  ];
  for (const [name, value] of facts) {
    const pair = add(byId('summary'), 'div');
    add(pair, 'dt', name);
    add(pair, 'dd', value);
  }
  for (const { name, colour } of MODES) add(byId('legend'), 'span', `\u25a0 ${name}`, colour);
  for (const { name, colour } of DOTS) add(byId('legend'), 'span', `\u25cf ${name}`, name === 'ground' ? '#66778a' : colour);
  add(byId('legend'), 'span', '\u25b6 ego', '#5fd0a0');
  byId('view-note').textContent = 'Click an object to select it. White lines show half a second of motion.'
    + (report.stride > 1 ? ` One scan in ${report.stride} is shown, to keep this page small.` : '');
}

function fillTables() {
  STAGES.forEach(({ name, colour }, i) => addRow('stages', [name, ...report.stages[i].map(ms => ms.toFixed(2))], colour));
  for (const input of report.inputs) addRow('inputs', [input.topic, input.received, input.processed, input.dropped]);
  for (const score of report.scores) addRow('scores', [score.name, score.value ?? '-', score.meaning]);
  byId('scores').hidden = report.scores.length === 0;
  for (const warning of report.warnings) {
    const item = add(byId('warnings'), 'li');
    add(item, 'p', warning.text + (warning.count > 1 ? ` (${warning.count} times)` : ''), MODES[1].colour);
    add(item, 'p', warning.cure);
  }
  const unlisted = report.warningCount - report.warnings.length;
  if (unlisted > 0 || report.warningCount === 0) add(byId('warnings'), 'li', unlisted > 0 ? `The log has ${unlisted} more.` : 'None.');
}

function fillGallery() {
  for (const object of report.notable) {
    object.card = add(byId('gallery'), 'button');
    add(object.card, 'canvas');
    add(object.card, 'span', `${object.id} ${object.class}`);
    object.card.onclick = () => {
      select(object.id);
      seek(object.shapeTime);
      byId('detail').scrollIntoView({ behavior: 'smooth', block: 'nearest' });
    };
  }
}

function select(id, seen = null) {
  const object = report.notable.find(candidate => candidate.id === id);
  Object.assign(state, { selectedId: id, notable: object });
  for (const other of report.notable) other.card.setAttribute('aria-pressed', other === object);
  byId('object-name').textContent = `Object ${id}: ${object?.class ?? seen.kind}`;
  byId('object-facts').textContent = object
    ? `${object.size.map(side => side.toFixed(2)).join(' \u00d7 ')} m, as ${object.model} had learned it at ${object.shapeTime.toFixed(1)} s. Drag to turn it.`
    : 'Shapes and histories are kept only for the notable objects below.';
  drawSelectedShape();
}

function drawSelectedShape() {
  if (state.notable) drawShape(byId('shape'), state.notable, state.view);
  else blank(byId('shape'));
}

function show(index) {
  const time = report.frames[index]?.time ?? 0;
  state.index = byId('scrub').value = index;
  byId('clock').textContent = `${time.toFixed(1)} s`;
  state.drawn = drawMap(byId('map'), report, index, state.reach, state.selectedId);
  if (state.notable) state.timeAt = drawHistory(byId('history'), state.notable, time);
  else blank(byId('history'));
}

function indexAt(time) {
  return Math.max(0, report.frames.findLastIndex(frame => frame.time <= time));
}

function seek(time) {
  setPlaying(false);
  show(indexAt(time));
}

/** Plays in real time, or faster where so many scans are left out that it would seem to stand still. */
function setPlaying(playing) {
  byId('play').textContent = playing ? 'Pause' : 'Play';
  clearInterval(state.timer);
  state.timer = null;
  if (!playing) return;
  const last = report.frames.length - 1, pace = Math.max(1, report.seconds / (last + 1) / 0.25);
  const from = state.index < last ? report.frames[state.index].time : 0, start = performance.now();
  state.timer = setInterval(() => {
    const index = indexAt(from + pace * (performance.now() - start) / 1000);
    if (index !== state.index) show(index);
    if (index >= last) setPlaying(false);
  }, 20);
}

function zoom(factor) {
  state.reach = Math.min(400, Math.max(1, state.reach * factor));
  show(state.index);
}

function listen() {
  byId('scrub').max = Math.max(0, report.frames.length - 1);
  byId('scrub').oninput = event => { setPlaying(false); show(+event.target.value); };
  byId('play').onclick = () => setPlaying(!state.timer);
  byId('zoom-in').onclick = () => zoom(1 / 1.4);
  byId('zoom-out').onclick = () => zoom(1.4);
  byId('history').onclick = event => state.notable && seek(state.timeAt(event.offsetX));
  byId('map').onclick = event => {
    const distance = ({ centre }) => Math.hypot(centre[0] - event.offsetX, centre[1] - event.offsetY);
    const [nearest] = state.drawn.filter(item => distance(item) < 40).sort((a, b) => distance(a) - distance(b));
    if (nearest) select(nearest.object.id, nearest.object);
    show(state.index);
  };
  byId('shape').onpointermove = event => {
    if (!event.buttons) return;
    state.view.azimuth -= event.movementX / 100;
    state.view.elevation = Math.min(1.5, Math.max(-0.3, state.view.elevation + event.movementY / 100));
    drawSelectedShape();
  };
  window.onresize = drawAll;
}

function drawAll() {
  for (const object of report.notable) drawShape(object.card.firstChild, object, FIRST_VIEW);
  drawSelectedShape();
  drawLatency(byId('latency'), report.latency);
  show(state.index);
}

fillSummary();
fillTables();
fillGallery();
listen();
if (report.notable.length > 0) {
  select(report.notable[0].id);
  state.index = Math.min(indexAt(report.notable[0].shapeTime), report.frames.length >> 1);
}
drawAll();
