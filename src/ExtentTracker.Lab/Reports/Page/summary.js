// The page's words and tables: verdict, warnings, choices, legend, latency, inputs and scores.

function addRow(table, cells, colour = '') {
  const row = byId(table).insertRow();
  cells.forEach((cell, i) => add(row, 'td', cell, i === 0 ? colour : ''));
}

function fillHeader({ title, verdict, run, choices, warnings, isSmoothed }) {
  byId('title').textContent = title;
  document.title = `${title} - Extent Tracker`;
  byId('verdict').className = verdict.level;
  add(byId('verdict'), 'strong', verdict.headline);
  add(byId('verdict'), 'span', ` ${verdict.reasons.join(' ')}`);
  for (const [name, value] of [['duration', `${run.seconds.toFixed(1)} s`], ['a scan, median', `${run.latency.toFixed(1)} ms`], ['frame', run.frame]]) {
    const pair = add(byId('summary'), 'div');
    add(pair, 'dt', name);
    add(pair, 'dd', value);
  }
  for (const choice of choices) add(byId('choices'), 'li', choice);
  if (isSmoothed) add(byId('choices'), 'li', 'The tracks are smoothed with hindsight.');
  for (const warning of warnings) {
    const item = add(byId('warnings'), 'li');
    add(item, 'p', warning.text + (warning.count > 1 ? ` (${warning.count} times)` : '')).className = 'cause';
    add(item, 'p', warning.cure);
  }
  if (run.warnings > warnings.length) add(byId('warnings'), 'li', `The log has ${run.warnings - warnings.length} more.`);
}

function fillTables({ stages, inputs, scores }) {
  STAGES.forEach(({ name, colour }, i) => addRow('stages', [name, ...stages[i].map(ms => ms.toFixed(2))], colour));
  for (const input of inputs) addRow('inputs', [input.topic, input.received, input.processed, input.dropped]);
  for (const score of scores) addRow('scores', [score.name, score.value ?? '-', score.meaning]);
  byId('scores').hidden = byId('truth-layer').hidden = byId('worst').hidden = scores.length === 0;
}

function fillLegend({ classes, modeColours, horizon, strides, scores }, { colourBy, rings }, isFlat) {
  const legend = byId('legend'), entry = (mark, colour, text) => add(legend, 'span', ` ${text}`).prepend(add(legend, 'i', mark, colour));
  legend.replaceChildren();
  if (colourBy === 'mode') {
    MODES.forEach(({ name, meaning }, i) => entry('\u25a0', modeColours[i], `${name}: ${meaning}`));
  } else {
    for (const { name, moving } of classes.slice(1)) entry('\u25a0', moving, name);
    entry('\u25a0', classes[0].moving, 'moves, class unknown');
    entry('\u25a0', classes[0].standing, 'structure');
    add(legend, 'span', 'Bright moves, faded stands.');
  }
  for (const { name, colour } of DOTS) entry('\u25cf', colour, name);
  if (scores.length > 0) {
    entry('\u25a1', TRUTH, 'label');
    entry('\u25a1', ALARM, 'missed; dotted, a track on no label');
  }
  byId('view-note').textContent = [
    `Arrows show half a second of motion, trails the last ${TRAIL_SECONDS} s, and dashes the next ${horizon} s. Rings are ${rings.step} m apart.`,
    strides.frames > 1 ? `One scan in ${strides.frames} is shown, to keep this page small.` : '',
    strides.backdrops > 1 ? `Points and structure are from one scan in ${strides.backdrops}.` : '',
    isFlat ? 'This browser gives no WebGL, so the view is flat.' : '',
  ].join(' ');
}
