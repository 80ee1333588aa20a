// What the drawings and the text share. Text from the data is only ever set as text.

const INK = '#dfe5ec', FAINT = '#93a0af', RULE = '#242d38', NIGHT = '#0a0d11', ALARM = '#ff5470', TRUTH = '#7dff9b';
const MODES = [
  { name: 'vista', meaning: 'far and harmless, so followed by the cheapest model' },
  { name: 'action', meaning: 'affects the ego\'s plan' },
  { name: 'personal', meaning: 'close or at risk of collision, so followed in most detail' },
];

const byId = id => document.getElementById(id);

function add(parent, tag, text = '', colour = '') {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  element.style.color = colour;
  return element;
}

/** Gives a canvas a pixel for each of the screen's, and returns its size in CSS pixels. */
function fit(canvas) {
  const width = canvas.clientWidth, height = canvas.clientHeight, ratio = window.devicePixelRatio || 1;
  const pixels = { width: Math.round(width * ratio), height: Math.round(height * ratio) };
  if (canvas.width !== pixels.width || canvas.height !== pixels.height) Object.assign(canvas, pixels);
  return { width, height, ratio };
}

/** Clears a canvas, and returns its context with its size. */
function blank(canvas) {
  const { width, height, ratio } = fit(canvas), pen = canvas.getContext('2d');
  pen.setTransform(ratio, 0, 0, ratio, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.font = '12px system-ui, sans-serif';
  pen.lineJoin = 'round';
  return { pen, width, height };
}

function trace(pen, points) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
}

function strokeLine(pen, points, colour, width = 1) {
  trace(pen, points);
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke();
}

function write(pen, text, x, y, colour = FAINT, align = 'left') {
  pen.fillStyle = colour;
  pen.textAlign = align;
  pen.fillText(text, x, y);
}

/** Red, green and blue, from 0 to 1. */
function channelsOf(colour) {
  return [1, 3, 5].map(at => parseInt(colour.slice(at, at + 2), 16) / 255);
}

/** The smallest of 1, 2 and 5 times a power of ten that is at least the value. */
function roundStep(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return [1, 2, 5, 10].map(digit => digit * power).find(step => step >= value);
}
