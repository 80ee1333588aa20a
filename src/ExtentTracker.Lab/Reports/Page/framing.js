// Finds where the data is, and aims the camera at it.

/** An ego that stays within this of its start is a fixed sensor, m. */
const FIXED_WITHIN = 1;

/** Returns and objects about one frame. A fixed sensor's come from all through the recording. */
function sampleScene(recording, index) {
  const { frames } = recording, isFixed = frames.every(({ ego }) => Math.hypot(ego[0], ego[1]) < FIXED_WITHIN);
  const indices = isFixed ? Array.from({ length: 12 }, (_, i) => Math.round(i * (frames.length - 1) / 11)) : [index];
  const sample = { isFixed, standing: [], ground: [], movers: [] };
  for (const frame of indices.map(k => recording.frame(k))) {
    const { origin, layers: [layer] } = recording.backdrop(frame.time);
    const some = positions => pointsOf(positions).filter((_, i) => positions.length < 1000 || i % 5 === 0).map(point => plus(origin, point));
    sample.standing.push(...[layer.obstacles, layer.roadUsers, layer.radar].flatMap(some));
    sample.ground.push(...some(layer.ground));
    sample.movers.push(...frame.objects.filter(object => object.moves).map(object => object.centre));
  }
  return sample;
}

/** Returns the step of the range rings, and how far the ground is above the ego's frame. */
function frameScene(viewer, recording, index) {
  const frame = recording.frame(index);
  if (!frame) return { step: 10, floor: 0 };
  const ego = egoOf(frame), { isFixed, standing, ground, movers } = sampleScene(recording, index), { camera } = viewer;
  const rangeOf = point => Math.hypot(point[0] - ego.centre[0], point[1] - ego.centre[1]);
  const points = standing.length > 0 ? standing : [...ground, plus(ego.centre, [5, 5, 0]), minus(ego.centre, [5, 5, 0])];
  const nearGround = ground.toSorted((a, b) => rangeOf(a) - rangeOf(b)).slice(0, 50);
  const height = nearGround.length > 0 ? quantile(nearGround.map(point => point[2]), 0.5) : ego.centre[2];

  // On a drive what is near matters, and the far houses may be cut off. A fixed sensor shows all of its scene.
  const share = isFixed ? 0.95 : 0.6, reach = Math.max(quantile(points.map(rangeOf), share), 1);
  const shown = [ego.centre, ...points.filter(point => rangeOf(point) <= reach), ...(isFixed ? movers : [])];
  const middle = axis => (quantile(shown.map(point => point[axis]), 0) + quantile(shown.map(point => point[axis]), 1)) / 2;
  Object.assign(camera, { target: [middle(0), middle(1), height], azimuth: ego.yaw + (camera.isTop ? -Math.PI / 2 : -2.6), elevation: 0.55 });
  viewer.frame(shown, isFixed ? 0.99 : 0.9);

  // However little lies near the ego, it is in view too.
  const { distance } = camera;
  viewer.frame([ego.centre]);
  camera.distance = Math.max(camera.distance, distance, 3);
  return { step: roundStep(reach / 4), floor: height - ego.centre[2] };
}
