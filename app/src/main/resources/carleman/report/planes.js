// Planes of values: their geometry, how they are cut from volumes, and what is measured on them.

/**
 * Returns the pixel at a fraction of an axis.
 *
 * @param {number} share
 * @param {number} count
 */
function pixel(share, count) {
  return clamp(Math.floor(share * count), 0, count - 1);
}

/**
 * Returns the position of a pixel, or of a point between two.
 *
 * @param {Axis} axis
 * @param {number} index
 * @param {number} count
 */
function position(axis, index, count) {
  const value = axis.low + ((axis.high - axis.low) * index) / (count - 1);
  return Math.abs(value) < 1e-12 * Math.abs(axis.high - axis.low) ? 0 : value;
}

/**
 * Returns the positions of some pixels in ascending order, whichever way their axis runs.
 *
 * @param {Axis} axis
 * @param {number} count
 * @param {number[]} indices
 */
function positions(axis, count, ...indices) {
  return indices.map((index) => position(axis, index, count)).sort((a, b) => a - b);
}

/**
 * @param {Plane} plane
 * @param {Point} point
 */
function valueAt(plane, point) {
  return plane.values[pixel(point.u, plane.nx) * plane.ny + pixel(point.v, plane.ny)];
}

/**
 * Returns the least and the greatest value that is not blank.
 *
 * @param {Float64Array} values
 */
function extremes(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    low = value < low ? value : low;
    high = value > high ? value : high;
  }
  return [low, high];
}

/**
 * @param {string} name
 * @param {Picture} picture
 * @param {Cut} cut
 * @param {(index: number) => number} size that by which a projection chooses among the voxels on its way
 * @returns {Plane}
 */
function planeOf(name, { shape, axes, values }, cut, size) {
  if (shape.length === 2) {
    return upright({ name, values, nx: shape[0], ny: shape[1], x: axes[0], y: axes[1], of: [0, 1] });
  }
  const [across, up] = [0, 1, 2].filter((axis) => axis !== cut.normal);
  const [nx, ny, depth] = [shape[across], shape[up], shape[cut.normal]];
  const strides = [shape[1] * shape[2], shape[2], 1];
  const step = strides[cut.normal];
  const shown = new Float64Array(nx * ny).map((_, i) => {
    const first = Math.floor(i / ny) * strides[across] + (i % ny) * strides[up];
    let best = first + pixel(cut.at, depth) * step;
    for (let at = first; cut.projects && at < first + depth * step; at += step) {
      best = size(at) > size(best) ? at : best;
    }
    return values[best];
  });
  return upright({ name, values: shown, nx, ny, x: axes[across], y: axes[up], of: [across, up] });
}

/**
 * Puts any probe at the top of a plane, so that depth runs down.
 *
 * @param {Plane} plane
 * @returns {Plane}
 */
function upright(plane) {
  const { name, values, nx, ny, x, y, of } = plane;
  if (x.probe !== "none") {
    const transposed = values.map((_, at) => values[(at % nx) * ny + Math.floor(at / nx)]);
    return upright({ name, values: transposed, nx: ny, ny: nx, x: y, y: x, of: [of[1], of[0]] });
  }
  if (y.probe === "low") {
    const flipped = values.map((_, at) => values[at + ny - 1 - 2 * (at % ny)]);
    return { ...plane, values: flipped, y: { ...y, low: y.high, high: y.low } };
  }
  return plane;
}

/**
 * Returns the pixels at the ends of a segment, as [i, j, i, j].
 *
 * @param {Plane} plane
 * @param {Segment} segment
 */
function ends(plane, { from, to }) {
  return [from, to].flatMap((point) => [pixel(point.u, plane.nx), pixel(point.v, plane.ny)]);
}

/**
 * Samples a line at least once in every row and column that it crosses, by bilinear interpolation.
 *
 * @param {Plane} plane
 * @param {Segment} line
 */
function profile(plane, line) {
  const [i0, j0, i1, j1] = ends(plane, line);
  const steps = Math.max(Math.abs(i1 - i0), Math.abs(j1 - j0), 1);
  return Array.from({ length: steps + 1 }, (_, step) => {
    const i = i0 + ((i1 - i0) * step) / steps;
    const j = j0 + ((j1 - j0) * step) / steps;
    /** @param {number} column */
    const between = (column) => {
      const below = plane.values[column * plane.ny + Math.floor(j)];
      return below + (j % 1) * (plane.values[column * plane.ny + Math.ceil(j)] - below);
    };
    const left = between(Math.floor(i));
    return {
      x: position(plane.x, i, plane.nx),
      y: position(plane.y, j, plane.ny),
      value: left + (i % 1) * (between(Math.ceil(i)) - left),
    };
  });
}

/**
 * Returns the statistics of the pixels in a rectangle that are not blank. The spread is their standard deviation.
 *
 * @param {Plane} plane
 * @param {Segment} region
 */
function statistics(plane, region) {
  const [i0, j0, i1, j1] = ends(plane, region);
  /** @type {number[]} */
  const inside = [];
  for (let i = Math.min(i0, i1); i <= Math.max(i0, i1); i++) {
    for (let j = Math.min(j0, j1); j <= Math.max(j0, j1); j++) {
      inside.push(plane.values[i * plane.ny + j]);
    }
  }
  const values = Float64Array.from(inside.filter(Number.isFinite));
  const [least, greatest] = extremes(values);
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  // In units of the range, so that the squares of tiny values do not vanish.
  const unit = greatest - least || 1;
  const squares = values.reduce((sum, value) => sum + ((value - mean) / unit) ** 2, 0);
  return { mean, spread: unit * Math.sqrt(squares / values.length), least, greatest, pixels: values.length };
}
