/** One plane on a canvas, with its axes and its colour bar. */
class Panel {
  static BLANK = 0xd9d9d9;
  static MARK = "#00e5ff";

  constructor() {
    this.title = element("h3");
    this.canvas = element("canvas", { tabindex: 0, role: "application" });
    this.colours = element("canvas");
    this.across = element("div", { class: "across" });
    this.up = element("div", { class: "up" });
    this.bars = element("div", { class: "bars" });
    this.root = element("div", { class: "panel" }, this.title, this.up, this.canvas, this.across, this.bars);
    /** @type {Plane | undefined} */
    this.plane = undefined;
  }

  /**
   * Colours a plane, or hides the panel if there is none.
   *
   * @param {Plane | undefined} plane
   * @param {Palette} palette
   * @param {boolean} toScale whether the two axes share a unit
   * @param {{plane: Plane, palette: Palette, opacity: number}} [overlay]
   */
  paint(plane, palette, toScale, overlay) {
    this.plane = plane;
    this.root.hidden = !plane;
    if (!plane) {
      return;
    }
    const { nx, ny, x, y } = plane;
    const aspect = ((x.high - x.low) * nx * (ny - 1)) / (Math.abs(y.high - y.low) * ny * (nx - 1));
    this.root.style.setProperty("--aspect", String(toScale ? clamp(aspect, 1 / 4, 8) : 1));
    this.title.textContent = this.canvas.ariaLabel = plane.name + (overlay ? `, under ${overlay.plane.name}` : "");
    this.bars.replaceChildren(
      colourBar(plane.name, palette),
      ...(overlay ? [colourBar(overlay.plane.name, overlay.palette)] : []),
    );

    const image = new ImageData(nx, ny);
    plane.values.forEach((value, at) => {
      const below = colourOf(value, palette);
      const over = overlay ? overlay.plane.values[at] : NaN;
      const [above, opacity] = overlay && over >= 0 ? [colourOf(over, overlay.palette), overlay.opacity] : [0, 0];
      const to = 4 * ((ny - 1 - (at % ny)) * nx + Math.floor(at / ny));
      for (let part = 0, shift = 16; part < 3; part++, shift -= 8) {
        image.data[to + part] = ((below >> shift) & 255) * (1 - opacity) + ((above >> shift) & 255) * opacity;
      }
      image.data[to + 3] = 255;
    });
    Object.assign(this.colours, { width: nx, height: ny });
    this.colours.getContext("2d")?.putImageData(image, 0, 0);
  }

  /**
   * @param {Zoom} zoom
   * @param {Marks} marks
   */
  draw(zoom, marks) {
    const pen = this.canvas.getContext("2d");
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (!this.plane || !pen) {
      return;
    }
    const { nx, ny, x, y } = this.plane;
    Object.assign(this.canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    pen.scale(devicePixelRatio, devicePixelRatio);
    /** @type {(i: number, j: number) => [number, number]} */
    const place = (i, j) => {
      const { u, v } = zoom.toPanel({ u: i / nx, v: j / ny });
      return [u * width, (1 - v) * height];
    };
    // Pixels that are large enough to see stay squares, and smaller ones are averaged.
    pen.imageSmoothingEnabled = this.canvas.width < nx * zoom.size || this.canvas.height < ny * zoom.size;
    pen.imageSmoothingQuality = "high";
    pen.drawImage(this.colours, ...place(0, ny), width / zoom.size, height / zoom.size);

    const path = new Path2D();
    if (marks.line) {
      const [i0, j0, i1, j1] = ends(this.plane, marks.line).map((index) => index + 0.5);
      path.arc(...place(i0, j0), 3, 0, 2 * Math.PI);
      path.moveTo(...place(i0, j0));
      path.lineTo(...place(i1, j1));
    }
    if (marks.region) {
      const [i0, j0, i1, j1] = ends(this.plane, marks.region);
      const [left, bottom] = place(Math.min(i0, i1), Math.min(j0, j1));
      const [right, top] = place(Math.max(i0, i1) + 1, Math.max(j0, j1) + 1);
      path.rect(left, top, right - left, bottom - top);
    }
    if (marks.cursor) {
      const [left, top] = place(pixel(marks.cursor.u, nx) + 0.5, pixel(marks.cursor.v, ny) + 0.5);
      path.addPath(new Path2D(`M${left - 10} ${top}h6m8 0h6M${left} ${top - 10}v6m0 8v6`));
    }
    Object.assign(pen, { strokeStyle: "#000", lineWidth: 3 }).stroke(path);
    Object.assign(pen, { strokeStyle: Panel.MARK, lineWidth: 1.5 }).stroke(path);

    ruler(this.across, "left", x, nx, [zoom.corner.u, zoom.corner.u + zoom.size], width / 60);
    ruler(this.up, "bottom", y, ny, [zoom.corner.v, zoom.corner.v + zoom.size], height / 45);
  }

  /**
   * Returns the position of an event on the panel.
   *
   * @param {MouseEvent} event
   * @returns {Point}
   */
  pointOf(event) {
    const { left, bottom, width, height } = this.canvas.getBoundingClientRect();
    return { u: (event.clientX - left) / width, v: (bottom - event.clientY) / height };
  }
}

/**
 * @param {number} value
 * @param {Palette} palette
 */
function colourOf(value, { table, share }) {
  return Number.isNaN(value) ? Panel.BLANK : table[pixel(share(value), table.length)];
}

/**
 * @param {string} name
 * @param {Palette} palette
 */
function colourBar(name, { table, value, decibels }) {
  const stops = table.filter((_, at) => at % 8 === 0 || at === table.length - 1);
  const bar = element("div", { class: "bar" });
  bar.style.borderImageSource = `linear-gradient(to right, ${stops.map((rgb) => `#${rgb.toString(16).padStart(6, "0")}`)})`;
  const tiny = 1e-9 * (value(1) - value(0));
  const ticks = [0, 0.5, 1].map(value).map((tick) => (Math.abs(tick) < tiny ? 0 : tick));
  bar.append(...ticks.map((tick) => element("span", {}, written(tick, 3))));
  return element("div", {}, bar, element("b", {}, decibels ? `${nameAndUnit(name)[0]} (dB)` : name));
}

/**
 * Writes the tick values and the label along the part of an axis that is shown.
 *
 * @param {HTMLElement} strip
 * @param {"left" | "bottom"} side
 * @param {Axis} axis
 * @param {number} count its pixels
 * @param {number[]} shares the ends of that part
 * @param {number} room about how many positions fit
 */
function ruler(strip, side, axis, count, shares, room) {
  const [first, last] = shares.map((share) => position(axis, share * count - 0.5, count));
  const [low, high] = [Math.min(first, last), Math.max(first, last)];
  const rough = (high - low) / Math.max(2, room);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  strip.replaceChildren(element("b", {}, axis.label));
  for (let n = Math.ceil(low / step); n * step <= high; n++) {
    const tick = element("span", {}, written(n * step, 7));
    tick.style[side] = `${(100 * (n * step - first)) / (last - first)}%`;
    strip.append(tick);
  }
}
