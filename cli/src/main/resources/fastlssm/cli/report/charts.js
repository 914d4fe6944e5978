// Line charts and colour maps, and the start of every chart on the page.

const PALETTE = [BLUE, ORANGE, GREEN, '#8e5bb5', '#c23b4b', '#8a6d3b', '#d667a8', '#5d6b7a', '#9a9a1f', '#1fa3b8'];

function lineChart(figure, data) {
  const lines = data.lines.map(line => line.x.map((x, i) => [x, line.y[i] ?? NaN]));
  const xs = lines.flat().map(([x]) => x), whole = xs.every(Number.isInteger);
  const first = xs.length ? Math.min(...xs) : 0, last = xs.length ? Math.max(...xs) : 0;
  const pad = (last - first) * 0.01 || 1;
  const plot = new Plot(figure, {
    low: first - pad, high: last + pad, height: 250, least: whole ? 2 : pad / 10,
    ticks: (low, high, count) => numberTicks(low, high, count, whole ? 1 : 0),
    range(low, high) {
      const inView = points => points.filter(([x]) => x >= low && x <= high);
      const around = points => points.filter((_, i) => (points[i + 1] ?? points[i])[0] >= low && (points[i - 1] ?? points[i])[0] <= high);
      const ys = lines.flatMap(points => inView(points).length > 1 ? inView(points) : around(points))
        .map(([, y]) => y).filter(Number.isFinite);
      return [Math.min(...ys), Math.max(...ys)];
    },
    draw: plot => lines.forEach((points, k) => plot.line(points, PALETTE[k], points.length <= 120)),
    read(at) {
      const x = xs.reduce((a, b) => Math.abs(b - at) < Math.abs(a - at) ? b : a, first);
      return [`${data.x}: ${format(x, 0)}`, ...lines.flatMap((points, k) =>
        points.filter(p => p[0] === x && Number.isFinite(p[1])).map(p => `${data.lines[k].name}: ${format(p[1], 0)}`))];
    },
  });
  element(plot.tools, 'strong', {textContent: `${data.y} by ${data.x.toLowerCase()}`, style: 'margin-right:8px'});
  if (lines.length > 1) plot.legend(data.lines.map((line, k) => [PALETTE[k], line.name]));
  return plot;
}

/** Returns white mixed with a share of a colour. */
function tint(colour, share) {
  return `rgb(${[1, 3, 5].map(i => Math.round(255 + share * (parseInt(colour.slice(i, i + 2), 16) - 255)))})`;
}

/** Draws rows of cells that are each `width` along x. Of those on one pixel, the strongest shows. */
function drawCells(plot, values, rows, width, colour) {
  const columns = values.length / rows, [first, end] = cellsIn({from: 0, length: columns, width}, plot.low, plot.high);
  const x = column => Math.round(plot.x(column * width - 0.5));
  const y = row => Math.round(plot.top + row * plot.height / rows);
  for (let row = 0; row < rows; row++) {
    for (let column = first; column < end;) {
      const left = x(column);
      let value = 0;
      do {
        const next = values[row * columns + column];
        if (Math.abs(next) > Math.abs(value)) value = next;
      } while (++column < end && x(column) === left);
      plot.pen.fillStyle = colour(value);
      plot.pen.fillRect(left, y(row), Math.max(1, x(column) - left), y(row + 1) - y(row) - (plot.height > 8 * rows));
    }
  }
}

function gapChart(figure, data) {
  const axis = timeAxis(data.time), {rows, width} = data, steps = data.time.steps;
  const columns = Math.ceil(steps / width), [shares] = unpack(data.data, rows.length * columns);
  const colour = share => share > 0 ? tint('#a8430a', 0.12 + 0.88 * share * share) : '#eef2f7';
  const plot = new Plot(figure, {
    low: -0.5, high: steps - 0.5, height: 34 + clamp(rows.length * 18, 40, 400), rows, ticks: axis.ticks,
    draw: plot => drawCells(plot, shares, rows.length, width, colour),
    read(x, down) {
      const row = Math.floor(down * rows.length), column = Math.floor(clamp(Math.round(x), 0, steps - 1) / width);
      const percent = 100 * shares[row * columns + column];
      return [rows[row], axis.span(column * width, width), `Missing: ${percent > 0 && percent < 0.1 ? 'under 0.1' : format(percent, 0.1)}%`];
    },
  });
  plot.legend([[colour(0), 'Complete'], [colour(0.01), 'A few gaps'], [colour(0.5), 'Half missing'], [colour(1), 'All missing']]);
  return plot;
}

function matrixChart(figure, {rows, columns, data}) {
  const [values] = unpack(data, rows.length * columns.length);
  const colour = value => tint(value < 0 ? '#c23b4b' : BLUE, Math.min(1, Math.abs(value)));
  const bottom = clamp(16 + 8 * Math.max(...columns.map(name => name.length)), 30, 110);
  const plot = new Plot(figure, {
    low: -0.5, high: columns.length - 0.5, height: 8 + bottom + clamp(rows.length * 22, 40, 400), rows, bottom,
    ticks(low, high, count) {
      const every = Math.ceil((high - low) / count / 7);
      return columns.map((name, i) => [i, name]).filter(([i]) => i % every === 0);
    },
    draw: plot => drawCells(plot, values, rows.length, 1, colour),
    read(x, down) {
      const row = Math.floor(down * rows.length), column = clamp(Math.round(x), 0, columns.length - 1);
      return [columns[column], `${rows[row]}: ${format(values[row * columns.length + column], 0.01)}`];
    },
  });
  plot.legend([-1, -0.5, 0.5, 1].map(value => [colour(value), String(value)]));
  return plot;
}

for (const figure of document.querySelectorAll('figure[data-chart]')) {
  const chart = {series: seriesChart, lines: lineChart, gaps: gapChart, matrix: matrixChart}[figure.dataset.chart];
  figure.plot = chart(figure, JSON.parse(figure.querySelector('script').textContent));
  figure.plot.draw();
}
