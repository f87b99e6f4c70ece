/** The window, the level, the colour map and the scale, with their controls. */
class Contrast {
  /** The logarithmic scale turns linear below this fraction of its limit, so it can show zero and both signs. */
  static FLOOR = 1e-3;

  /** The window's slider runs over these powers of ten, about the range of the picture. */
  static DECADES = [-4, 0.5];

  /** The range of a picture in decibels, unless its configuration states another. */
  static DECIBELS = 40;

  /**
   * @param {Manifest} manifest
   * @param {() => void} changed
   */
  constructor({ colours, layers, look }, changed) {
    this.colours = colours;
    // A coloured overlay is easiest to read over grey.
    const hasOverlay = layers.some(({ role }) => role === "overlay");
    this.map = hasOverlay && look?.map === "sequential" ? "grey" : (look?.map ?? "signed");
    this.changed = changed;
    /**
     * The window of each layer, which stays while the sliders move.
     *
     * @type {Map<Layer, Limits>}
     */
    this.windows = new Map(
      layers.map((layer) => [layer, { kind: "absolute", ends: [], ...(layer === layers[0] && look) }]),
    );
    /** @type {Limits} */
    this.limits = { kind: "absolute", ends: [] };
    /** The least and the greatest value of the picture to which the window was last applied. */
    this.range = [-1, 1];
    this.fitted = { level: 0, width: 2 };
    this.level = 0;
    this.width = 2;

    const [min, max] = Contrast.DECADES;
    const [range, number] = ["range", "number"].map((type) => ({ type, step: "any" }));
    this.levelSlider = input("Level", { ...range, step: 0.005, min: -1, max: 1 }, (control) =>
      this.set(this.fitted.level + control.valueAsNumber * this.fitted.width, this.width),
    );
    this.widthSlider = input("Window", { ...range, step: 0.02, min, max }, (control) =>
      this.resize(this.fitted.width * 10 ** control.valueAsNumber),
    );
    this.levelField = input("Level as a number", number, (control) => this.set(control.valueAsNumber, this.width));
    this.widthField = input("Window as a number", number, (control) => this.set(this.level, control.valueAsNumber));
    const maps = choice("Colours", Object.keys(colours), (index) => {
      this.map = Object.keys(colours)[index];
      changed();
    });
    maps.value = this.map;
    this.logarithmic = input("Logarithmic", { type: "checkbox" }, changed);
    this.decibels = input("Decibels", { type: "checkbox" }, (control) => {
      Object.assign(this.limits, { kind: control.checked ? "decibels" : "absolute", ends: [] });
      this.apply();
    });
    this.controls = [
      labelled("Window", this.widthSlider, this.widthField),
      labelled("Level", this.levelSlider, this.levelField),
      labelled("Colours", maps),
      labelled("Logarithmic", this.logarithmic),
      labelled("Decibels", this.decibels),
    ];
  }

  /**
   * Applies the window of a layer to a new picture. Unless it was stated or set, it is fitted to that picture.
   *
   * @param {Layer} layer
   * @param {Float64Array} values
   */
  load(layer, values) {
    this.limits = this.windows.get(layer) ?? this.limits;
    this.range = extremes(values);
    this.apply();
  }

  /** Discards the window that was stated or set for the current layer. */
  forget() {
    this.limits.ends = [];
  }

  peak() {
    return Math.max(0, -this.range[0], this.range[1]) || 1;
  }

  /**
   * Changes the window about zero, or its end nearest to zero, so that the background keeps its colour.
   *
   * @param {number} width
   */
  resize(width) {
    const fixed = clamp(0, this.level - this.width / 2, this.level + this.width / 2);
    this.set(fixed + ((this.level - fixed) * width) / this.width, width);
  }

  /**
   * Follows a drag: to the right widens the window, and upward raises the level.
   *
   * @param {number} right as a share of the picture
   * @param {number} up likewise
   */
  drag(right, up) {
    this.level += up * this.width;
    this.resize(this.width * 100 ** right);
  }

  /**
   * Sets a window of the user's choice.
   *
   * @param {number} level
   * @param {number} width
   */
  set(level, width) {
    if (Number.isFinite(level + width) && width > 0) {
      this.limits.kind = this.decibels.checked ? "decibels" : "absolute";
      this.limits.ends = [level - width / 2, level + width / 2];
    }
    this.apply();
  }

  /** Sets the window and its controls from the limits. For the signed colour map, a fitted window is symmetric. */
  apply() {
    const { kind, ends } = this.limits;
    const [low, high] = this.range;
    const peak = this.peak();
    const isEven = this.map === "signed" || !(high - low > 1e-9 * peak);
    const whole = kind === "decibels" ? [-Contrast.DECIBELS, 0] : isEven ? [-peak, peak] : [low, high];
    const shown = ends.length > 0 ? ends.map((end) => (kind === "relative" ? end * peak : end)) : whole;
    this.fitted = { level: (whole[0] + whole[1]) / 2, width: whole[1] - whole[0] };
    [this.level, this.width] = [(shown[0] + shown[1]) / 2, shown[1] - shown[0]];
    this.decibels.checked = this.logarithmic.disabled = kind === "decibels";
    this.levelSlider.valueAsNumber = (this.level - this.fitted.level) / this.fitted.width;
    this.widthSlider.valueAsNumber = Math.log10(this.width / this.fitted.width);
    this.levelField.value = this.levelSlider.ariaValueText = written(this.level, 4);
    this.widthField.value = this.widthSlider.ariaValueText = written(this.width, 4);
    this.changed();
  }

  /** @returns {Palette} */
  palette() {
    const [low, high] = [this.level - this.width / 2, this.level + this.width / 2];
    const table = this.colours[this.map];
    if (this.decibels.checked) {
      const { share, value } = paletteOf(table, low, high, false);
      const zero = this.limits.reference ?? this.peak();
      return { table, value, decibels: true, share: (shown) => share(20 * Math.log10(Math.abs(shown) / zero)) };
    }
    const dropsNegatives = this.logarithmic.checked && this.map !== "signed" && high > -low;
    return paletteOf(table, dropsNegatives ? Math.max(0, low) : low, high, this.logarithmic.checked);
  }

  /**
   * Returns the palette of an error. It is symmetric about zero, and narrowed as much as the window is.
   *
   * @param {Float64Array} values
   */
  errorPalette(values) {
    const [low, high] = extremes(values);
    const size = (Math.max(-low, high) || 1) * (this.decibels.checked ? 1 : this.width / this.fitted.width);
    return paletteOf(this.colours.signed, -size, size, this.logarithmic.checked);
  }
}

/**
 * @param {number[]} table
 * @param {number} low
 * @param {number} high
 * @param {boolean} logarithmic
 * @returns {Palette}
 */
function paletteOf(table, low, high, logarithmic) {
  const floor = Contrast.FLOOR * Math.max(-low, high);
  /** @type {(value: number) => number} */
  const bent = logarithmic ? (value) => Math.asinh(value / floor) : (value) => value;
  const [from, span] = [bent(low), bent(high) - bent(low)];
  return {
    table,
    share: (value) => (bent(value) - from) / span,
    value: (share) => (logarithmic ? floor * Math.sinh(from + share * span) : from + share * span),
  };
}
