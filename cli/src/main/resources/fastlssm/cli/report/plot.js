// A canvas with axes that zooms and pans along x, and has a read-out under the pointer.

const BLUE = '#1f5fa8', ORANGE = '#d9620f', MUTED = '#5d6b7a', GRID = '#e8ecf1';

function element(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function button(parent, textContent, onclick, title = '') {
  return element(parent, 'button', {type: 'button', textContent, onclick, title});
}

function shorten(pen, text, width) {
  const letters = [...text];
  for (let keep = letters.length - 1; keep > 1 && pen.measureText(text).width > width; keep--) {
    text = letters.slice(0, keep >> 1).join('') + '…' + letters.slice(-Math.ceil(keep / 2)).join('');
  }
  return text;
}

/**
 * `chart` has: low and high, the ends of x; height; ticks(low, high, count); draw(plot); read(x,
 * share of the height), which returns lines of text; and either range(low, high), the values in
 * view, or rows, the labels of a map. It may have `bottom`, the room for upright x labels.
 */
class Plot {
  constructor(figure, chart) {
    Object.assign(this, {chart, low: chart.low, high: chart.high});
    const box = figure.insertBefore(document.createElement('div'), figure.querySelector('figcaption'));
    const tools = element(box, 'div', {className: 'tools'});
    this.tools = element(tools, 'span', {style: 'display:contents'});
    this.reset = button(tools, 'Reset zoom', () => this.zoom(chart.low, chart.high));
    element(tools, 'span', {className: 'hint', textContent: 'Drag to zoom · Shift-drag to pan · Click, then scroll to zoom'});
    const frame = element(box, 'div', {className: 'plot'});
    this.canvas = element(frame, 'canvas', {tabIndex: 0, style: `height:${chart.height}px`});
    this.canvas.setAttribute('aria-label', figure.closest('section').querySelector('h2')?.textContent || 'Chart');
    this.cursor = element(frame, 'div', {className: 'cursor', hidden: true});
    this.tip = element(frame, 'div', {className: 'tip', hidden: true});
    this.keys = element(box, 'div', {className: 'legend'});
    this.pen = this.canvas.getContext('2d');
    this.listen();
    new ResizeObserver(() => this.draw()).observe(frame);
  }

  legend(entries) {
    this.keys.replaceChildren();
    for (const [colour, text] of entries) {
      const key = element(this.keys, 'span');
      element(key, 'i').style.background = colour;
      key.append(text);
    }
  }

  x(value) { return this.left + (value - this.low) / (this.high - this.low) * this.width; }

  y(value) { return this.top + (this.max - value) / (this.max - this.min) * this.height; }

  at(pixel) { return this.low + clamp((pixel - this.left) / this.width, 0, 1) * (this.high - this.low); }

  zoom(low, high) {
    const whole = this.chart.high - this.chart.low;
    const span = clamp(high - low, Math.min(whole, this.chart.least ?? 4), whole);
    this.low = clamp((low + high - span) / 2, this.chart.low, this.chart.high - span);
    this.high = this.low + span;
    this.draw();
  }

  scale(centre, factor) {
    this.zoom(centre + (this.low - centre) * factor, centre + (this.high - centre) * factor);
  }

  pan(share) {
    const shift = share * (this.high - this.low);
    this.zoom(this.low + shift, this.high + shift);
  }

  listen() {
    const canvas = this.canvas;
    let anchor = null;
    canvas.onpointerdown = e => {
      if (e.button !== 0) return;
      anchor = e.offsetX;
      canvas.setPointerCapture(e.pointerId);
    };
    canvas.onpointermove = e => {
      if (anchor !== null && e.shiftKey) {
        this.pan((anchor - e.offsetX) / this.width);
        anchor = e.offsetX;
      }
      this.hover(e, anchor ?? e.offsetX);
    };
    canvas.onpointerup = e => {
      if (anchor !== null && Math.abs(e.offsetX - anchor) > 4) {
        this.zoom(this.at(Math.min(anchor, e.offsetX)), this.at(Math.max(anchor, e.offsetX)));
      }
      anchor = null;
      this.hover(e, e.offsetX);
    };
    canvas.onpointerleave = canvas.onpointercancel = () => {
      anchor = null;
      this.cursor.hidden = this.tip.hidden = true;
    };
    canvas.ondblclick = this.reset.onclick;
    // A chart takes the wheel only when asked to, so that the page still scrolls.
    canvas.addEventListener('wheel', e => {
      if (document.activeElement !== canvas && !e.ctrlKey) return;
      e.preventDefault();
      this.scale(this.at(e.offsetX), Math.exp(clamp(e.deltaY * (e.deltaMode ? 0.08 : 0.003), -1, 1)));
      this.hover(e, e.offsetX);
    }, {passive: false});
    canvas.onkeydown = e => {
      const pan = {ArrowLeft: -0.2, ArrowRight: 0.2}[e.key], factor = {'+': 0.5, '=': 0.5, '-': 2}[e.key];
      if (e.ctrlKey || e.metaKey || e.altKey) return;
      if (pan) this.pan(pan);
      if (factor) this.scale((this.low + this.high) / 2, factor);
    };
  }

  hover(e, anchor) {
    const [from, to] = [anchor, e.offsetX].map(p => this.x(this.at(p))).sort((a, b) => a - b);
    this.cursor.style.cssText = `left:${from}px;width:${to - from}px;top:${this.top}px;height:${this.height}px`;
    const share = clamp((e.offsetY - this.top) / this.height, 0, 0.9999);
    this.tip.textContent = this.chart.read(this.at(e.offsetX), share).join('\n');
    const across = this.canvas.clientWidth;
    this.tip.style.cssText = to < across / 2 ? `left:${to + 12}px` : `right:${across - from + 12}px`;
    this.cursor.hidden = this.tip.hidden = false;
  }

  /** Sets the vertical scale, and returns its labels as [pixel, text]. */
  sideLabels() {
    const {rows, range} = this.chart;
    if (rows) {
      const each = this.height / rows.length, every = Math.ceil(13 / each);
      return rows.map((row, i) => [this.top + (i + 0.5) * each, shorten(this.pen, row, 130)])
        .filter((_, i) => i % every === 0);
    }
    let [min, max] = range(this.low, this.high);
    this.empty = !(min <= max);
    if (this.empty) return [];
    const pad = Math.max((max - min) * 0.06, Math.abs(max) * (max > min ? 1e-14 : 0.01)) || 1;
    [this.min, this.max] = [min - pad, max + pad];
    return numberTicks(this.min, this.max, this.height / 36).map(([v, text]) => [this.y(v), text]);
  }

  draw() {
    const {canvas, pen, chart} = this, across = canvas.clientWidth, ratio = window.devicePixelRatio || 1;
    canvas.width = across * ratio;
    canvas.height = chart.height * ratio;
    pen.scale(ratio, ratio);
    pen.font = '12px ' + getComputedStyle(canvas).fontFamily;
    pen.textBaseline = 'middle';
    pen.textAlign = 'right';
    pen.lineJoin = 'round';
    this.top = 8;
    this.height = chart.height - this.top - (chart.bottom || 26);
    const labels = this.sideLabels(), floor = this.top + this.height;
    this.left = Math.ceil(Math.max(40, ...labels.map(([, text]) => pen.measureText(text).width))) + 10;
    this.width = Math.max(1, across - this.left - 4);
    this.reset.disabled = this.high - this.low >= chart.high - chart.low;
    const fill = (colour, ...box) => { pen.fillStyle = colour; pen.fillRect(...box); };
    for (const [y, text] of labels) {
      if (!chart.rows) fill(GRID, this.left, Math.round(y), this.width, 1);
      pen.fillStyle = MUTED;
      pen.fillText(text, this.left - 8, y);
    }
    fill('#c5ced8', this.left, floor, this.width, 1);
    let free = 0;
    for (const [value, text] of chart.ticks(this.low, this.high, Math.max(2, this.width / 95))) {
      if (value < this.low || value > this.high) continue;
      const x = Math.round(this.x(value)), half = pen.measureText(text).width / 2;
      fill(MUTED, x, floor, 1, 4);
      pen.save();
      if (chart.bottom) {
        pen.translate(x, floor + 8);
        pen.rotate(-Math.PI / 2);
        pen.fillText(shorten(pen, text, chart.bottom - 10), 0, 0);
      } else {
        const right = clamp(x + half, 2 * half, across);
        if (right - 2 * half >= free) {
          pen.fillText(text, right, floor + 15);
          free = right + 8;
        }
      }
      pen.restore();
    }
    if (this.empty) {
      pen.textAlign = 'center';
      pen.fillStyle = MUTED;
      pen.fillText('No readings and no estimates', this.left + this.width / 2, floor / 2);
      return;
    }
    pen.beginPath();
    pen.rect(this.left, 0, this.width, floor);
    pen.clip();
    chart.draw(this);
  }

  /** Joins [x, value] points. A NaN breaks the line, and a point on its own is a dot. */
  line(points, colour, dots) {
    const pen = this.pen, known = i => Number.isFinite(points[i]?.[1]);
    pen.strokeStyle = pen.fillStyle = colour;
    pen.lineWidth = 1.4;
    pen.beginPath();
    points.forEach(([at, value], i) => {
      if (!known(i)) return;
      const x = this.x(at), y = this.y(value), r = dots ? 2 : 0.9;
      if (known(i - 1)) pen.lineTo(x, y); else pen.moveTo(x, y);
      if (dots || !(known(i - 1) || known(i + 1))) pen.fillRect(x - r, y - r, 2 * r, 2 * r);
    });
    pen.stroke();
  }
}
