// Reads packed numbers, and formats numbers.

/** Returns the arrays that PackedArrays.java packed, each with the `unit` that it was rounded to. */
function unpack(text, length) {
  const bytes = Uint8Array.from(atob(text), c => c.charCodeAt(0));
  const view = new DataView(bytes.buffer);
  const arrays = [];
  for (let at = 0; at < bytes.length;) {
    const low = view.getFloat64(at), high = view.getFloat64(at + 8), mask = at + 16;
    const values = new Float64Array(length).fill(NaN);
    values.unit = high > low ? high / 65535 - low / 65535 : 0;
    at = mask + Math.ceil(length / 8);
    for (let i = 0; i < length; i++) {
      if (bytes[mask + (i >> 3)] >> (i & 7) & 1) {
        const half = view.getUint16(at) * values.unit / 2;
        values[i] = low + half + half;
        at += 2;
      }
    }
    arrays.push(values);
  }
  return arrays;
}

/** Formats a number down to the decimal place of `unit`, or to ten digits if that is 0. */
function format(value, unit) {
  if (!unit) return String(Number(value.toPrecision(10)));
  const place = Math.floor(Math.log10(unit) + 1e-9), size = Math.abs(value);
  if (size < 10 ** place / 2) return '0';
  if (size < 1e-4 || size >= 1e12 || place < -20) {
    return value.toExponential(clamp(Math.floor(Math.log10(size)) - place, 0, 15));
  }
  return value.toLocaleString('en-US', {maximumFractionDigits: Math.max(0, -place)});
}

function clamp(value, low, high) {
  return Math.max(low, Math.min(high, value));
}

/** Returns the least of 1, 2, 5, 10, 20 and so on that is no less than `size`. */
function roundUp(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find(k => k * power >= size) || 10);
}

function multiples(low, high, gap) {
  const first = Math.ceil(low / gap), count = clamp(Math.floor(high / gap) - first + 1, 0, 60);
  return Array.from({length: count}, (_, i) => (first + i) * gap);
}

/** Returns at most about `count` round numbers, as [position, label]. */
function numberTicks(low, high, count, least = 0) {
  const gap = Math.max(least, roundUp((high - low) / count));
  return multiples(low, high, gap).map(value => [value, format(value, gap)]);
}
