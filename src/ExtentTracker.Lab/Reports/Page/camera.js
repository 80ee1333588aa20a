// A camera that orbits a target, with z up. Seen from the top it has no perspective.

/** The distance at which the canvas's height shows one metre: a field of view of 42 degrees. */
const FOCAL_LENGTH = 1.3;

class Camera {
  target = [0, 0, 0];
  /** Of the line from the target to the eye. */
  azimuth = Math.PI;
  elevation = 0.5;
  distance = 40;
  isTop = false;

  /** How it maps the world to a canvas of this size. */
  lens(width, height) {
    const elevation = this.isTop ? Math.PI / 2 : this.elevation, { distance, isTop } = this;
    const back = turned([Math.cos(elevation), 0, Math.sin(elevation)], this.azimuth), right = turned([0, 1, 0], this.azimuth), up = cross(back, right);
    const eye = plus(this.target, times(back, distance)), focal = FOCAL_LENGTH * height, near = distance / 50;
    const depthOf = point => -dot(minus(point, eye), back);
    return {
      eye, right, up, back, focal, near, distance, isTop, width, height, depthOf,
      sees: point => isTop || depthOf(point) >= near,
      project(point) {
        const offset = minus(point, eye), depth = -dot(offset, back), scale = focal / (isTop ? distance : depth);
        return [width / 2 + dot(offset, right) * scale, height / 2 - dot(offset, up) * scale, depth];
      },
    };
  }

  orbit(dx, dy) {
    this.azimuth -= dx / 200;
    this.elevation = clamp(this.elevation + dy / 200, -0.2, 1.55);
  }

  /** Along the ground, so that what is under the pointer stays about there. */
  pan(dx, dy, height) {
    const metres = this.distance / (FOCAL_LENGTH * height), slant = this.isTop ? 1 : Math.max(Math.sin(this.elevation), 0.3);
    this.target = plus(this.target, turned([-dy * metres / slant, -dx * metres, 0], this.azimuth));
  }

  zoom(factor) {
    this.distance = clamp(this.distance * factor, 0.5, 5000);
  }

  /** Keeps its place relative to something that has moved from one pose to another. */
  carry(from, to) {
    this.target = plus(to.centre, turned(minus(this.target, from.centre), to.yaw - from.yaw));
    this.azimuth += to.yaw - from.yaw;
  }

  /** Comes as close as it can with this share of the points in view. */
  frame(points, width, height, share = 1) {
    const { right, up, back, focal } = this.lens(width, height), margin = 0.46;
    const needed = points.map(point => minus(point, this.target)).map(offset =>
      Math.max(Math.abs(dot(offset, right)) / width, Math.abs(dot(offset, up)) / height) * focal / margin + (this.isTop ? 0 : dot(offset, back)));
    this.distance = clamp(quantile(needed, share), 0.5, 5000);
  }
}
