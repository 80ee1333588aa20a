// Paints a sketch's batches with WebGL 2.

const VERTEX_SHADER = `#version 300 es
uniform mat3 toView;
uniform vec3 offset;
uniform vec2 focal, depthMap, divisor;
uniform float pixels;
layout(location = 0) in vec3 position;
out vec3 inView;
void main() {
  inView = toView * position + offset;
  gl_Position = vec4(inView.xy * focal, dot(depthMap, vec2(-inView.z, 1)), dot(divisor, vec2(-inView.z, 1)));
  gl_PointSize = pixels;
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
uniform vec4 colour;
uniform bool isLit;
in vec3 inView;
out vec4 painted;
void main() {
  float light = isLit ? max(0., dot(normalize(cross(dFdx(inView), dFdy(inView))), vec3(${LIGHT}))) : 1.;
  painted = vec4(colour.rgb * mix(${AMBIENT}, 1., light), colour.a);
}`;

class WebGlPainter {
  #gl;
  #program;
  #uniforms = {};
  #buffers = new Map();

  /** Null where the browser has no WebGL 2. */
  static on(canvas) {
    const gl = canvas.getContext('webgl2', { alpha: false });
    const painter = gl && new WebGlPainter(gl);
    return gl?.getProgramParameter(painter.#program, gl.LINK_STATUS) ? painter : null;
  }

  constructor(gl) {
    this.#gl = gl;
    this.#program = gl.createProgram();
    for (const [type, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(this.#program, shader);
    }
    gl.linkProgram(this.#program);
    gl.useProgram(this.#program);
    gl.enableVertexAttribArray(0);
    for (const feature of [gl.DEPTH_TEST, gl.CULL_FACE, gl.BLEND]) gl.enable(feature);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
    gl.clearColor(...channelsOf(NIGHT), 1);
  }

  /** Faces come last and far ones first, so that what is behind them shows through. */
  paint(lens, batches) {
    const gl = this.#gl, { ratio } = fit(gl.canvas), { near, distance } = lens, far = 1000 + 4 * distance;
    gl.viewport(0, 0, gl.canvas.width, gl.canvas.height);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniform2f(this.#at('focal'), 2 * lens.focal / lens.width, 2 * lens.focal / lens.height);
    gl.uniform2fv(this.#at('divisor'), lens.isTop ? [0, distance] : [1, 0]);
    gl.uniform2fv(this.#at('depthMap'), lens.isTop ? [distance / far, 0] : [(far + near) / (far - near), -2 * far * near / (far - near)]);

    const earlier = this.#buffers, order = batch => batch.kind === 'faces' ? -lens.depthOf(batch.centre) : -1e9;
    this.#buffers = new Map();
    for (const batch of batches.toSorted((a, b) => order(a) - order(b))) {
      this.#bind(batch.positions, earlier);
      this.#draw(lens, batch, ratio);
    }
    earlier.forEach((buffer, positions) => this.#buffers.has(positions) || gl.deleteBuffer(buffer));
  }

  #at(name) {
    return this.#uniforms[name] ??= this.#gl.getUniformLocation(this.#program, name);
  }

  /** Positions that the last picture had too are not sent again. */
  #bind(positions, earlier) {
    const gl = this.#gl, known = this.#buffers.get(positions) ?? earlier.get(positions), buffer = known ?? gl.createBuffer();
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    if (!known) gl.bufferData(gl.ARRAY_BUFFER, positions, gl.STATIC_DRAW);
    gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
    this.#buffers.set(positions, buffer);
  }

  #draw(lens, { kind, positions, colour, centre, yaw, scale, alpha, pixels }, ratio) {
    const gl = this.#gl, inView = direction => [lens.right, lens.up, lens.back].map(axis => dot(axis, direction));
    gl.uniformMatrix3fv(this.#at('toView'), false, [[scale[0], 0, 0], [0, scale[1], 0], [0, 0, scale[2]]].flatMap(axis => inView(turned(axis, yaw))));
    gl.uniform3fv(this.#at('offset'), inView(minus(centre, lens.eye)));
    gl.uniform4f(this.#at('colour'), ...channelsOf(colour), alpha);
    gl.uniform1f(this.#at('pixels'), pixels * ratio);
    gl.uniform1i(this.#at('isLit'), kind === 'faces');
    gl.drawArrays({ dots: gl.POINTS, lines: gl.LINES, faces: gl.TRIANGLES }[kind], 0, positions.length / 3);
  }
}
