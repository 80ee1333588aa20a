// The bird's-eye view: the ego in the middle, heading right.

const DOTS = [
  { name: 'ground', colour: '#34404d', size: 1.5 },
  { name: 'obstacles', colour: '#aab6c3', size: 1.5 },
  { name: 'radar', colour: '#d98cff', size: 3.5 },
];
const TRAIL_SECONDS = 4;

function decodeDots(base64) {
  const bytes = new DataView(Uint8Array.from(atob(base64), letter => letter.charCodeAt(0)).buffer);
  return Array.from({ length: bytes.byteLength / 4 }, (_, i) => [bytes.getInt16(4 * i, true) / 100, bytes.getInt16(4 * i + 2, true) / 100]);
}

function objectsOf(frame) {
  return frame.objects.map(([id, kind, mode, x, y, vx, vy, outline]) => ({ id, kind, mode, x, y, vx, vy, outline, moves: vx !== 0 || vy !== 0 }));
}

/** Each moving object's recent positions, as offsets from where the ego is now. */
function trailsOf(frames, index) {
  const now = frames[index];
  const trails = new Map(objectsOf(now).filter(o => o.moves).map(o => [o.id, []]));
  for (let k = index; k >= 0 && (index - k < 3 || now.time - frames[k].time <= TRAIL_SECONDS); k--) {
    const [dx, dy] = [0, 1].map(axis => frames[k].ego[axis] - now.ego[axis]);
    for (const o of objectsOf(frames[k])) trails.get(o.id)?.push([o.x + dx, o.y + dy]);
  }
  return trails;
}

function drawRangeRings(pen, width, height, scale) {
  const step = roundStep(width / scale / 12);
  for (let k = 1; k * step * scale < width * 0.6; k++) {
    pen.beginPath();
    pen.arc(width / 2, height / 2, k * step * scale, 0, 2 * Math.PI);
    pen.strokeStyle = '#19212a';
    pen.stroke();
    write(pen, `${+(k * step).toFixed(2)} m`, width / 2 + 4, height / 2 - k * step * scale - 3, '#566474');
  }
}

function drawObject(pen, o, place, trail, isSelected) {
  const colour = MODES[o.mode].colour, isStructure = o.kind === 'unknown' && !o.moves;
  const outline = groups(o.outline, 2).map(([x, y]) => place([o.x + x / 100, o.y + y / 100]));
  trace(pen, outline);
  pen.fillStyle = colour + (isStructure ? '14' : '40');
  pen.fill();
  strokeLine(pen, [...outline, ...outline.slice(0, 1)], isSelected ? '#fff' : colour + (isStructure ? '70' : 'ff'), isSelected ? 2.5 : 1.2);
  const centre = place([o.x, o.y]);
  if (trail) {
    strokeLine(pen, trail.map(place), colour + '80', 1.5);
    strokeLine(pen, [centre, place([o.x + o.vx / 2, o.y + o.vy / 2])], INK, 1.5);
  }
  const top = Math.min(centre[1], ...outline.map(point => point[1]));
  if (!isStructure || isSelected) write(pen, o.kind === 'unknown' ? `${o.id}` : `${o.id} ${o.kind}`, centre[0], top - 4, o.moves ? INK : FAINT, 'center');
  return { object: o, centre };
}

/** Draws a frame with `reach` metres from the ego to the side edge. Returns where each object is on the canvas. */
function drawMap(canvas, report, index, reach, selectedId) {
  const { pen, width, height } = blank(canvas);
  const frame = report.frames[index], scale = width / 2 / reach;
  if (!frame) {
    write(pen, 'No scan was tracked. See the warnings below.', width / 2, height / 2, INK, 'center');
    return [];
  }
  const cos = Math.cos(frame.ego[2]), sin = Math.sin(frame.ego[2]);
  const place = ([x, y]) => [width / 2 + (x * cos + y * sin) * scale, height / 2 - (y * cos - x * sin) * scale];
  drawRangeRings(pen, width, height, scale);
  for (const { name, colour, size } of DOTS) {
    pen.fillStyle = colour;
    for (const [x, y] of decodeDots(frame[name]).map(place)) pen.fillRect(x - size / 2, y - size / 2, size, size);
  }
  const { front, rear, halfWidth } = report.ego, shoulder = front - Math.min(halfWidth, front + rear) * 0.6;
  const ego = [[front, 0], [shoulder, halfWidth], [-rear, halfWidth], [-rear, -halfWidth], [shoulder, -halfWidth]];
  trace(pen, ego.map(([x, y]) => [width / 2 + x * scale, height / 2 - y * scale]));
  pen.fillStyle = '#5fd0a0';
  pen.fill();
  const trails = trailsOf(report.frames, index);
  return objectsOf(frame).reverse().map(o => drawObject(pen, o, place, trails.get(o.id), o.id === selectedId));
}
