// The series picker. A series is a list of layers that tile time: bins, and stretches of steps.

const GREEN = '#3b9c7a', RED = '#c2183c';

/** The colour and name of each band, the widest first. Only a forecast's fan has all three. */
const BANDS = [['#fbdcc0', '95% band'], ['#f8c598', '80% band'], ['#f4ac70', '50% band']];

function pairs(arrays) {
  return Array.from({length: arrays.length >> 1}, (_, k) => arrays.slice(2 * k, 2 * k + 2));
}

/** A layer has the low and high of its readings, estimates and bands, for each cell of `width`. */
function decodeSeries(data, series) {
  const stretches = series.stretches.map(({from, length, data: text}) => {
    const [reading, mean, ...ends] = unpack(text, length);
    return {from, length, width: 1, reading: [reading, reading], mean: [mean, mean], bands: pairs(ends)};
  });
  const outliers = series.outliers;
  if (!series.bins) return {stretches, outliers, all: stretches[0]};
  const length = Math.ceil(data.time.steps / data.width), a = unpack(series.bins, length);
  const all = {from: 0, length, width: data.width, reading: a.slice(0, 2), mean: a.slice(2, 4), bands: pairs(a.slice(4, -1)), gaps: a.at(-1)};
  return {stretches, outliers, all};
}

/** Returns the first cell of a layer that is in view, and the one after the last. */
function cellsIn(layer, low, high) {
  const cell = x => Math.floor((x + 0.5 - layer.from) / layer.width);
  return [Math.max(0, cell(low) - (layer.width === 1)), Math.min(layer.length, cell(high) + 1 + (layer.width === 1))];
}

/** Draws each cell, or each pixel's cells, from its low to its high. */
function drawColumns(plot, layer, [lows, highs], colour, joined) {
  const [first, end] = cellsIn(layer, plot.low, plot.high), pen = plot.pen;
  const edge = i => Math.round(plot.x(layer.from + i * layer.width - 0.5));
  pen.fillStyle = colour;
  for (let i = first; i < end;) {
    const left = edge(i);
    let low = Infinity, high = -Infinity;
    if (joined && lows[i] <= highs[i] && lows[i - 1] <= highs[i - 1]) [low, high] = [highs[i - 1], lows[i - 1]];
    do {
      if (lows[i] < low) low = lows[i];
      if (highs[i] > high) high = highs[i];
    } while (++i < end && edge(i) === left);
    if (low <= high) {
      pen.fillRect(left, plot.y(high) - 0.6, Math.max(1, edge(i) - left), plot.y(low) - plot.y(high) + 1.2);
    }
  }
}

/** An angle's band may wrap round: it then runs from its start to the top, and on from the bottom. */
function drawBand(plot, layer, [lower, upper], colour, [bottom, top]) {
  const [first, end] = cellsIn(layer, plot.low, plot.high);
  const wraps = i => lower[i] - upper[i] > lower.unit + upper.unit;
  const parts = [[[], []], [[], []]];
  for (let i = first; i < end; i++) {
    [parts[0][0][i], parts[0][1][i]] = [lower[i], wraps(i) ? top : upper[i]];
    if (wraps(i)) [parts[1][0][i], parts[1][1][i]] = [bottom, upper[i]];
  }
  for (const part of parts) drawColumns(plot, layer, part, colour, false);
}

/** Marks each run of outliers. They do not stretch the scale: one beyond it is an arrowhead at the edge. */
function drawOutliers(plot, outliers) {
  const pen = plot.pen;
  pen.fillStyle = RED;
  for (const [from, length, reading] of outliers) {
    if (from > plot.high + 1 || from + length < plot.low) continue;
    const beyond = (reading > plot.max) - (reading < plot.min), ends = [plot.x(from), plot.x(from + length - 1)];
    const y = plot.y(clamp(reading, plot.min, plot.max)) + 5 * beyond;
    pen.fillRect(ends[0], y - 1, ends[1] - ends[0], 2);
    for (const x of ends) {
      pen.beginPath();
      if (beyond) for (const [dx, dy] of [[-4, 3], [4, 3], [0, -5]]) pen.lineTo(x + dx, y + beyond * dy);
      else pen.arc(x, y, 3, 0, 2 * Math.PI);
      pen.fill();
    }
  }
}

function drawLayer(plot, layer, colour, gapsOnly, extent) {
  const pixels = plot.width / (plot.high - plot.low);
  layer.bands.forEach((band, k) => drawBand(plot, layer, band, BANDS[k][0], extent));
  if (layer.width > 1 || pixels < 0.5) {
    drawColumns(plot, layer, layer.mean, colour, layer.width === 1);
    // Readings let the estimates behind them show, as a column may hold both.
    plot.pen.globalAlpha = 0.8;
    drawColumns(plot, layer, layer.reading, BLUE, layer.width === 1);
    plot.pen.globalAlpha = 1;
    return;
  }
  const [first, end] = cellsIn(layer, plot.low, plot.high), [reading] = layer.reading, [mean] = layer.mean;
  const points = value => Array.from({length: Math.max(0, end - first)}, (_, k) => [layer.from + first + k, value(first + k)]);
  if (gapsOnly) {
    // The filled record runs on under the readings, so that each fill meets its neighbours.
    const beside = i => !Number.isNaN(mean[i - 1] ?? NaN) || !Number.isNaN(mean[i + 1] ?? NaN);
    plot.line(points(i => Number.isNaN(mean[i]) && beside(i) ? reading[i] : mean[i]), colour, false);
  }
  if (!gapsOnly || pixels > 7) plot.line(points(i => mean[i]), colour, pixels > 7);
  plot.line(points(i => reading[i]), BLUE, pixels > 7);
}

function seriesChart(figure, data) {
  const axis = timeAxis(data.time), steps = data.time.steps;
  let series, measured, colour;
  const layers = (low, high) =>
    series.all.width > 1 && high - low < 4 * (series.stretches[0]?.length ?? 0) ? [series.all, ...series.stretches] : [series.all];
  const holds = (layer, low, high) => low >= layer.from - 0.51 && high <= layer.from + layer.length * layer.width - 0.49;

  function range(low, high) {
    const shown = layers(low, high), alone = shown.slice(1).filter(layer => holds(layer, low, high));
    let min = Infinity, max = -Infinity;
    for (const layer of alone.length ? alone : shown) {
      const [first, end] = cellsIn(layer, low, high);
      for (const [lows, highs] of [layer.reading, layer.mean, ...layer.bands]) {
        for (let i = first; i < end; i++) {
          if (lows[i] < min) min = lows[i];
          if (highs[i] > max) max = highs[i];
        }
      }
    }
    return [min, max];
  }

  function draw(plot) {
    const pen = plot.pen, box = layer => [plot.x(layer.from - 0.5), plot.x(layer.from + layer.length - 0.5)];
    const [all, ...details] = layers(plot.low, plot.high);
    const extent = range(plot.low, plot.high);
    pen.save();
    pen.beginPath();
    pen.rect(plot.left, 0, plot.width, plot.chart.height);
    for (const [left, right] of details.map(box)) pen.rect(left, 0, right - left, plot.chart.height);
    pen.clip('evenodd');
    drawLayer(plot, all, colour, data.gapsOnly, extent);
    pen.restore();
    for (const layer of details) drawLayer(plot, layer, colour, data.gapsOnly, extent);
    drawOutliers(plot, series.outliers);
    pen.fillStyle = MUTED;
    if (data.origin) pen.fillRect(Math.round(plot.x(data.origin - 0.5)), plot.top, 1, plot.height);
    pen.fillStyle = GREEN;
    if (all.width > 1) for (const [left, right] of series.stretches.map(box)) pen.fillRect(left, 1, Math.max(2, right - left), 4);
  }

  function read(x) {
    const step = clamp(Math.round(x), 0, steps - 1);
    const layer = layers(plot.low, plot.high).reverse().find(l => holds(l, step, step));
    const i = Math.floor((step - layer.from) / layer.width), from = layer.from + i * layer.width;
    const lines = [axis.span(from, layer.width)];
    const bands = layer.bands.map((band, k) => [BANDS[k][1], band]).reverse();
    for (const [name, pair] of [['Reading', layer.reading], [data.estimate, layer.mean], ...bands]) {
      const [low, high] = pair.map(values => format(values[i], 10 * values.unit));
      if (!Number.isNaN(pair[0][i])) lines.push(`${name}: ${low}${low === high ? '' : ' to ' + high}`);
    }
    // A pixel may cover many steps, and the pointer should still find a mark.
    const reach = Math.max(layer.width - 1, Math.floor(2 * (plot.high - plot.low) / plot.width));
    const mark = series.outliers.find(([first, length]) => step >= first - reach && step < first + length + reach);
    if (mark) lines.push(`Outlier: ${format(mark[2], 0)}` + (reach || mark[1] > 1 ? ` (${axis.span(mark[0], mark[1])})` : ''));
    if (lines.length === 1 && measured) lines.push(data.origin ? 'No reading' : 'Left empty');
    if (layer.gaps && measured && !data.origin) lines.push(`Missing: ${Math.round(layer.gaps[i])} of ${Math.min(layer.width, steps - from)} steps`);
    return lines;
  }

  const plot = new Plot(figure, {low: -0.5, high: steps - 0.5, height: 330, ticks: axis.ticks, range, draw, read});
  const picker = element(plot.tools, 'select', {onchange: () => pick(picker.selectedIndex)});
  picker.setAttribute('aria-label', 'Series');
  for (const textContent of data.names) element(picker, 'option', {textContent});
  const count = data.names.length;
  button(plot.tools, '‹', () => pick((picker.selectedIndex + count - 1) % count), 'Previous series');
  button(plot.tools, '›', () => pick((picker.selectedIndex + 1) % count), 'Next series');
  const detailed = data.width > 1 && data.series[0].stretches.length > 0;
  if (detailed) {
    data.series[0].stretches.forEach((_, k) => button(plot.tools, `Detail ${k + 1}`, () => {
      const {from, length} = series.stretches[k];
      plot.zoom(from - 0.5, from + length - 0.5);
    }, 'Zoom to a stretch at full resolution'));
  }

  function pick(index) {
    picker.selectedIndex = index;
    series = decodeSeries(data, data.series[index]);
    const has = ([lows]) => lows.some(Number.isFinite);
    measured = has(series.all.reading);
    colour = measured || series.all.bands.length > 1 ? ORANGE : BLUE;
    plot.legend([
      measured && [BLUE, 'Reading'],
      has(series.all.mean) && [colour, data.estimate],
      ...series.all.bands.map((band, k) => has(band) && BANDS[k]).reverse(),
      series.outliers.length > 0 && [RED, 'Outlier'],
      detailed && [GREEN, 'Full resolution'],
    ].filter(Boolean));
    plot.draw();
  }
  pick(0);
  if (data.origin) {
    // A forecast would be a sliver beside a long history, so the chart opens on the last part.
    const showForecast = () => plot.zoom(data.origin - Math.max(3 * (steps - data.origin), 48) - 0.5, steps - 0.5);
    button(plot.tools, 'Forecast', showForecast, 'Zoom to the forecast');
    showForecast();
  }
  return plot;
}
