// Paints a sketch on a 2D canvas: its strokes and tags always, and its batches where there is no WebGL.

function placedPoints({ positions, centre, yaw, scale }) {
  return pointsOf(positions).map(point => plus(centre, turned(point.map((value, axis) => value * scale[axis]), yaw)));
}

function paintFaces(pen, lens, batch) {
  const corners = placedPoints(batch), channels = channelsOf(batch.colour);
  const faces = Array.from({ length: corners.length / 3 }, (_, i) => corners.slice(3 * i, 3 * i + 3)).filter(face => face.every(lens.sees));
  for (const [a, b, c] of faces.sort((one, other) => lens.depthOf(other[0]) - lens.depthOf(one[0]))) {
    const normal = cross(minus(b, a), minus(c, a));
    if (dot(normal, lens.isTop ? lens.back : minus(lens.eye, a)) <= 0) continue;
    const light = Math.max(0, dot([lens.right, lens.up, lens.back].map(axis => dot(axis, normal)), LIGHT) / Math.hypot(...normal));
    pen.fillStyle = `rgb(${channels.map(share => 255 * share * (AMBIENT + (1 - AMBIENT) * light))})`;
    // The stroke closes the hairlines that anti-aliasing leaves between triangles.
    strokeLine(pen, [a, b, c, a].map(lens.project), pen.fillStyle, 0.5);
    pen.fill();
  }
}

function paintBatches(pen, lens, batches) {
  for (const batch of batches.toSorted((a, b) => (b.kind === 'faces') - (a.kind === 'faces'))) {
    pen.globalAlpha = batch.alpha;
    pen.fillStyle = batch.colour;
    if (batch.kind === 'faces') {
      paintFaces(pen, lens, batch);
    } else if (batch.kind === 'dots') {
      for (const [x, y] of placedPoints(batch).filter(lens.sees).map(lens.project)) pen.fillRect(x - batch.pixels / 2, y - batch.pixels / 2, batch.pixels, batch.pixels);
    } else {
      const ends = placedPoints(batch);
      for (let i = 0; i < ends.length; i += 2) strokeLine(pen, visiblePart(lens, ends.slice(i, i + 2)), batch.colour);
    }
  }
  pen.globalAlpha = 1;
}

/** On the canvas, and cut off where it passes behind the eye. */
function visiblePart(lens, points) {
  const cut = (seen, unseen) => plus(seen, times(minus(unseen, seen), (lens.depthOf(seen) - lens.near) / (lens.depthOf(seen) - lens.depthOf(unseen))));
  return points
    .flatMap((point, i) => lens.sees(point) ? [point] : [points[i - 1], points[i + 1]].filter(next => next && lens.sees(next)).map(next => cut(next, point)))
    .map(lens.project);
}

function paintStrokes(pen, lens, strokes) {
  for (const { points, colour, width, dash, hasHead } of strokes) {
    const line = visiblePart(lens, points);
    pen.setLineDash(dash);
    strokeLine(pen, line, colour, width);
    pen.setLineDash([]);
    if (hasHead && line.length > 1) {
      const [from, [x, y]] = line.slice(-2), angle = Math.atan2(y - from[1], x - from[0]);
      const [left, right] = [-0.45, 0.45].map(side => [x - 7 * Math.cos(angle + side), y - 7 * Math.sin(angle + side)]);
      strokeLine(pen, [left, [x, y], right], colour, width);
    }
  }
}

/** A tag that would cover an earlier one is left out. */
function paintTags(pen, lens, tags) {
  const taken = [];
  for (const { at, text, colour } of tags.filter(tag => lens.sees(tag.at))) {
    const [x, y] = lens.project(at), half = pen.measureText(text).width / 2 + 3;
    if (taken.some(other => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - y) < 16)) continue;
    taken.push({ x, y, half });
    pen.fillStyle = NIGHT + 'b0';
    pen.fillRect(x - half, y - 22, 2 * half, 16);
    write(pen, text, x, y - 10, colour, 'center');
  }
}
