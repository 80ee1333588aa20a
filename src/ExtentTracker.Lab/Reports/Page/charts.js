// Charts over time: one object's history, and the latency of each stage.

const STAGES = [
  { name: 'segmentation', colour: '#5fd0a0' },
  { name: 'tracking', colour: '#d98cff' },
  { name: 'total', colour: INK },
];
const LEFT = 46, RIGHT = 14;

/** Draws the axes for values from 0 to `most` above the line `floor`, and returns the maps to pixels and back to time. */
function drawAxes({ pen, width, height }, from, to, most, floor) {
  const seconds = Math.max(to - from, 0.1), step = roundStep(most / 4), top = Math.ceil(most / step) * step;
  const x = time => LEFT + (time - from) / seconds * (width - LEFT - RIGHT);
  const y = value => floor - Math.min(Math.max(value, 0), top) / top * (floor - 10);
  for (let value = 0; value < top + step / 2; value += step) {
    strokeLine(pen, [[LEFT, y(value)], [width - RIGHT, y(value)]], RULE);
    write(pen, `${+value.toPrecision(6)}`, LEFT - 6, y(value) + 4, FAINT, 'right');
  }
  const tick = roundStep(seconds / 6);
  for (let time = Math.ceil(from / tick) * tick; time <= to; time += tick) write(pen, `${+time.toFixed(3)} s`, x(time), height - 3, FAINT, 'center');
  return { x, y, timeAt: pixel => from + (pixel - LEFT) / (width - LEFT - RIGHT) * seconds };
}

/** A band cut into runs of equal name and colour. */
function drawStrip(pen, title, top, samples, x, describe) {
  write(pen, title, LEFT - 6, top + 13, FAINT, 'right');
  const starts = samples.filter((sample, i) => i === 0 || ['name', 'colour'].some(key => describe(sample)[key] !== describe(samples[i - 1])[key]));
  starts.forEach((sample, i) => {
    const { name, colour } = describe(sample), left = x(sample.time), length = x((starts[i + 1] ?? samples.at(-1)).time) - left;
    pen.fillStyle = colour;
    pen.fillRect(left, top, Math.max(length - 1, 1), 18);
    if (pen.measureText(name).width + 8 < length) write(pen, name, left + 4, top + 13, '#0e1217');
  });
}

/** Returns the map from a pixel's x to time. */
function drawHistory(canvas, recording, history, now) {
  const sheet = blank(canvas), { pen } = sheet, floor = sheet.height - 70;
  if (history.length === 0) return () => now;
  const samples = history.map(sample => ({ ...sample, speed: Math.hypot(...sample.velocity), band: 1.96 * sample.deviation }));
  const from = samples[0].time, to = samples.at(-1).time;
  const { x, y, timeAt } = drawAxes(sheet, from, to, Math.max(1, ...samples.map(s => s.speed + Math.min(s.band, 1))), floor);
  trace(pen, [...samples.map(s => [x(s.time), y(s.speed + s.band)]), ...samples.map(s => [x(s.time), y(s.speed - s.band)]).reverse()]);
  pen.fillStyle = '#5aa9e650';
  pen.fill();
  strokeLine(pen, samples.map(s => [x(s.time), y(s.speed)]), INK, 1.6);
  drawStrip(pen, 'class', floor + 9, samples, x, s => ({ name: recording.className(s.kind), colour: recording.colourOf(s) }));
  drawStrip(pen, 'mode', floor + 31, samples, x, s => ({ name: MODES[s.mode].name, colour: recording.colourOf(s, 'mode') }));
  if (now >= from && now <= to) strokeLine(pen, [[x(now), 6], [x(now), floor + 51]], '#5fd0a0');
  return timeAt;
}

/** Each sample is a time and then a latency for each stage. The axis leaves out the slowest 2 %, which the table covers. */
function drawLatency(canvas, samples) {
  const sheet = blank(canvas);
  if (samples.length === 0) return;
  const totals = samples.map(sample => sample[3]).sort((a, b) => a - b);
  const { x, y } = drawAxes(sheet, samples[0][0], samples.at(-1)[0], Math.max(0.1, totals[Math.floor(0.98 * (totals.length - 1))]), sheet.height - 22);
  STAGES.forEach(({ colour }, i) => strokeLine(sheet.pen, samples.map(sample => [x(sample[0]), y(sample[i + 1])]), colour, 1.2));
}
