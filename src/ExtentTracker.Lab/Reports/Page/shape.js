// A learned mesh, flat-shaded and painted back to front, inside the floor of its box.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const minus = (a, b) => a.map((value, i) => value - b[i]);
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];

/** `view` holds the camera's azimuth and elevation in radians. */
function drawShape(canvas, object, view) {
  const { pen, width, height } = blank(canvas);
  const towards = [Math.cos(view.azimuth) * Math.cos(view.elevation), Math.sin(view.azimuth) * Math.cos(view.elevation), Math.sin(view.elevation)];
  const right = [-Math.sin(view.azimuth), Math.cos(view.azimuth), 0], up = cross(towards, right);
  const [x, y, z] = object.size.map(side => Math.max(side, 0.01) / 2), span = Math.hypot(x, y);
  const scale = 0.46 * Math.min(width / span, height / (z * Math.cos(view.elevation) + span * Math.abs(towards[2])));
  const turn = point => [dot(point, right), dot(point, up), dot(point, towards)];
  const place = point => [width / 2 + point[0] * scale, height / 2 - point[1] * scale];

  strokeLine(pen, [[x, y, -z], [-x, y, -z], [-x, -y, -z], [x, -y, -z], [x, y, -z]].map(turn).map(place), '#465464');
  const vertices = groups(object.vertices, 3).map(turn);
  const depth = face => face[0][2] + face[1][2] + face[2][2];
  const faces = groups(object.triangles, 3).map(face => face.map(i => vertices[i])).sort((a, b) => depth(a) - depth(b));
  for (const face of faces) {
    const normal = cross(minus(face[1], face[0]), minus(face[2], face[0]));
    if (normal[2] <= 0) continue;
    const light = Math.max(0, dot(normal, [-0.35, 0.7, 0.62]) / Math.hypot(...normal));
    pen.fillStyle = `hsl(205 55% ${22 + 50 * light}%)`;
    // The stroke closes the hairlines that anti-aliasing leaves between triangles.
    strokeLine(pen, [...face, face[0]].map(place), pen.fillStyle, 0.7);
    pen.fill();
  }
}
