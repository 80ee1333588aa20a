// Reads what Packer.cs wrote.

class Unpacker {
  #bytes;
  #at = 0;

  constructor(base64) {
    this.#bytes = atob(base64);
  }

  whole() {
    let value = 0, byte = 0x80;
    for (let weight = 1; byte & 0x80; weight *= 0x80) {
      byte = this.#bytes.charCodeAt(this.#at++);
      value += (byte & 0x7f) * weight;
    }
    return value % 2 ? -(value + 1) / 2 : value / 2;
  }

  measure() {
    return this.whole() / 100;
  }

  angle() {
    return this.whole() / 500;
  }

  vector(axes = 3) {
    return [this.measure(), this.measure(), axes > 2 ? this.measure() : 0];
  }

  list(read) {
    return Array.from({ length: this.whole() }, read);
  }

  /** As a flat list with three coordinates for each. */
  points(axes = 3) {
    const positions = new Float32Array(3 * this.whole()), last = [0, 0, 0];
    for (let i = 0; i < positions.length; i += 3) {
      for (let axis = 0; axis < axes; axis++) positions[i + axis] = (last[axis] += this.whole()) / 100;
    }
    return positions;
  }
}

function unpackBox(from, origin) {
  return { id: from.whole(), kind: from.whole(), centre: plus(origin, from.vector()), yaw: from.angle(), size: from.vector() };
}

/** A label's id is that of its track, and 0 if it has none. Strays are the ids of tracks on no label. */
function unpackFrame({ ego, objects }) {
  const from = new Unpacker(objects);
  return {
    objects: from.list(() => ({
      ...unpackBox(from, ego), mode: from.whole(), moves: from.whole() > 0, velocity: from.vector(2), deviation: from.measure(), path: pointsOf(from.points(2)),
    })),
    labels: from.list(() => unpackBox(from, ego)),
    strays: from.list(() => from.whole()),
  };
}

function unpackBackdrop({ time, origin, structure, layers }) {
  const from = new Unpacker(structure);
  return {
    time,
    origin,
    structure: from.list(() => ({ id: from.whole(), mode: from.whole(), foot: from.measure(), height: from.measure(), outline: pointsOf(from.points(2)) })),
    layers: layers.map(layer => new Unpacker(layer)).map(dots => ({ ground: dots.points(), obstacles: dots.points(), roadUsers: dots.points(), radar: dots.points() })),
  };
}

/** Each stage's faces are three corners for each triangle, and its count is how many of the returns it had. */
function unpackShape({ stages, packed }) {
  const from = new Unpacker(packed);
  let triangles = [];
  return {
    returns: from.points(),
    stages: from.list((_, i) => {
      const stage = { ...stages[i], count: from.whole(), centre: from.vector(), yaw: from.angle(), size: from.vector() }, vertices = pointsOf(from.points());
      let corner = 0;
      const own = from.list(() => corner += from.whole());
      triangles = own.length > 0 ? own : triangles;
      return { ...stage, faces: new Float32Array(triangles.flatMap(index => vertices[index])) };
    }),
  };
}
