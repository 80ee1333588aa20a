// What a view shows, apart from how it is painted.

/** Faces are lit from here, in the camera's right, up and back. */
const LIGHT = [-0.35, 0.7, 0.62], AMBIENT = 0.38;

const CUBE_CORNERS = [[1, 1], [-1, 1], [-1, -1], [1, -1]].flatMap(([x, y]) => [[x / 2, y / 2, -0.5], [x / 2, y / 2, 0.5]]);
const cubeParts = indices => new Float32Array(indices.flatMap(index => CUBE_CORNERS[index % 8]));
const CUBE_EDGES = cubeParts([0, 2, 4, 6].flatMap(i => [i, i + 1, i, i + 2, i + 1, i + 3]));
const CUBE_FACES = cubeParts([1, 3, 5, 1, 5, 7, ...[0, 2, 4, 6].flatMap(i => [i, i + 2, i + 3, i, i + 3, i + 1])]);

class Sketch {
  /** Dots, lines and faces, which hide each other. */
  batches = [];
  /** Wide lines and text, which lie over all of those. */
  strokes = [];
  tags = [];

  /** The kind is 'dots', 'lines' or 'faces'. The positions are scaled, turned and then moved to the centre. */
  batch(kind, positions, colour, { centre = [0, 0, 0], yaw = 0, scale = [1, 1, 1], alpha = 1, pixels = 1 } = {}) {
    if (positions.length > 0) this.batches.push({ kind, positions, colour, centre, yaw, scale, alpha, pixels });
  }

  box({ centre, yaw, size }, colour, alpha = 1) {
    this.batch('lines', CUBE_EDGES, colour, { centre, yaw, scale: size, alpha });
  }

  stroke(points, colour, { width = 1.5, dash = [], hasHead = false } = {}) {
    this.strokes.push({ points, colour, width, dash, hasHead });
  }

  tag(at, text, colour) {
    this.tags.push({ at, text, colour });
  }
}

/** The outline of a box on the ground, as a closed line. */
function footprintOf({ centre, yaw, size }) {
  return [0, 2, 4, 6, 0].map(corner => plus(centre, turned(CUBE_CORNERS[corner].map((side, axis) => side * size[axis]), yaw)));
}
