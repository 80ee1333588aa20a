'use strict';
// What the drawings share: colours, and a canvas that is sharp on any screen.

const MODES = [
  { name: 'vista', colour: '#5aa9e6' },
  { name: 'action', colour: '#f2c14e' },
  { name: 'personal', colour: '#f2695c' },
];
const INK = '#dfe5ec', FAINT = '#93a0af', RULE = '#242d38';

/** Clears a canvas, and returns its context with its size in CSS pixels. */
function blank(canvas) {
  const width = canvas.clientWidth, height = canvas.clientHeight, ratio = window.devicePixelRatio || 1;
  canvas.width = width * ratio;
  canvas.height = height * ratio;
  const pen = canvas.getContext('2d');
  pen.scale(ratio, ratio);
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

/** The smallest of 1, 2 and 5 times a power of ten that is at least the value. */
function roundStep(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return [1, 2, 5, 10].map(digit => digit * power).find(step => step >= value);
}

function groups(values, size) {
  return Array.from({ length: values.length / size }, (_, i) => values.slice(i * size, (i + 1) * size));
}
