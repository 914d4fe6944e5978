// Labels and ticks for steps, from what TimeAxis.java wrote. Labels match Timeline.label.

const DAY = 86400000;

function monthStart(month) {
  return new Date(0).setUTCFullYear(Math.floor(month / 12), (month % 12 + 12) % 12, 1);
}

function isoParts(millis) {
  return new Date(millis).toISOString().slice(0, -5).split('T');
}

function decimal(whole, decimals) {
  const digits = String(whole < 0n ? -whole : whole).padStart(decimals + 1, '0');
  const point = digits.length - decimals, fraction = digits.slice(point).replace(/0+$/, '');
  return (whole < 0n ? '-' : '') + digits.slice(0, point) + (fraction && '.' + fraction);
}

/** Returns months at which to put ticks about `months` apart, as [month, label]. */
function monthTicks(low, high, months) {
  const gap = [1, 2, 3, 6].find(k => k >= months) || 12 * Math.max(1, roundUp(months / 12));
  return multiples(low, high, gap).map(m => [m, isoParts(monthStart(m))[0].slice(0, gap < 12 ? -3 : -6)]);
}

function stepTicks(label, low, high, count, origin = 0) {
  const gap = Math.max(1, roundUp((high - low) / count));
  return multiples(low + origin, high + origin, gap).map(k => [k - origin, label(k - origin)]);
}

function numberAxis(time) {
  const start = BigInt(time.start), increment = BigInt(time.increment);
  const label = step => decimal(start + increment * BigInt(step), time.decimals);
  const origin = Number(start / increment % 1000000000n);
  return {label, ticks: (low, high, count) => stepTicks(label, low, high, count, origin)};
}

function monthAxis({start, increment, day}) {
  return {
    label(step) {
      const month = start + step * increment;
      return isoParts(Math.min(monthStart(month) + (day - 1) * DAY, monthStart(month + 1) - DAY))[0];
    },
    ticks: (low, high, count) =>
      monthTicks(start + low * increment, start + high * increment, (high - low) * increment / count)
        .map(([month, text]) => [(month - start) / increment, text]),
  };
}

function clockAxis(time) {
  const second = 1000000000n, start = BigInt(time.start), increment = BigInt(time.increment);
  const daily = increment % (86400n * second) === 0n && start % (86400n * second) === 0n;
  const first = Number(start) / 1e6, each = Number(increment) / 1e6;
  const gaps = [1, 2, 5, 15, 30, 60, 120, 300, 900, 1800, 3600, 7200, 10800, 21600, 43200]
    .map(s => s * 1000).concat([1, 2, 4, 7, 14].map(d => d * DAY));
  function label(step) {
    const nanos = start + increment * BigInt(step), part = (nanos % second + second) % second;
    const [date, clock] = isoParts(Number((nanos - part) / second) * 1000);
    const fraction = String(part).padStart(9, '0').replace(/(000)+$/, '');
    return daily ? date : date + ' ' + clock + (fraction && '.' + fraction);
  }
  function ticks(low, high, count) {
    const from = first + low * each, to = first + high * each;
    const wanted = Math.max(each, (to - from) / count), gap = gaps.find(g => g >= wanted);
    if (wanted < 500) return stepTicks(label, low, high, count / 2);
    if (!gap) {
      const month = t => new Date(t).getUTCFullYear() * 12 + new Date(t).getUTCMonth();
      return monthTicks(month(from), month(to), wanted / DAY / 30.5)
        .map(([m, text]) => [(monthStart(m) - first) / each, text]);
    }
    return multiples(from, to, gap).map((t, i) => {
      const [date, clock] = isoParts(t), short = gap < 60000 ? clock : clock.slice(0, 5);
      return [(t - first) / each, t % DAY === 0 ? date : i === 0 ? date + ' ' + short : short];
    });
  }
  return {label, ticks};
}

function timeAxis(time) {
  const axis = {numbers: numberAxis, months: monthAxis, clock: clockAxis}[time.kind](time);
  axis.span = (from, width) => {
    const last = Math.min(time.steps, from + width) - 1;
    return axis.label(from) + (last > from ? ' to ' + axis.label(last) : '');
  };
  return axis;
}
