/** The window, the level, the colour map and the scale, with their controls. */
class Contrast {
  /** The logarithmic scale turns linear below this fraction of its limit, so it can show zero and both signs. */
  static FLOOR = 1e-3;

  /** The window's slider runs over these powers of ten, about the range of the picture. */
  static DECADES = [-4, 0.5];

  /**
   * @param {Manifest["colours"]} colours
   * @param {string} map the one to start with
   * @param {() => void} changed
   */
  constructor(colours, map, changed) {
    this.colours = colours;
    this.map = map;
    this.changed = changed;
    this.logarithmic = false;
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
    maps.value = map;
    const logarithmic = input("Logarithmic", { type: "checkbox" }, (control) => {
      this.logarithmic = control.checked;
      changed();
    });
    this.controls = [
      labelled("Window", this.widthSlider, this.widthField),
      labelled("Level", this.levelSlider, this.levelField),
      labelled("Colours", maps),
      labelled("Logarithmic", logarithmic),
    ];
  }

  /**
   * Fits the window to some values. For the signed colour map, the window is symmetric about zero.
   *
   * @param {Float64Array} values
   */
  fit(values) {
    const [low, high] = extremes(values);
    const size = Math.max(-low, high);
    const isEven = this.map === "signed" || !(high - low > 1e-9 * size);
    this.fitted = isEven
      ? { level: 0, width: size > 0 ? 2 * size : 2 }
      : { level: (low + high) / 2, width: high - low };
    this.set(this.fitted.level, this.fitted.width);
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
   * @param {number} level
   * @param {number} width
   */
  set(level, width) {
    if (Number.isFinite(level + width) && width > 0) {
      [this.level, this.width] = [level, width];
    }
    this.levelSlider.valueAsNumber = (this.level - this.fitted.level) / this.fitted.width;
    this.widthSlider.valueAsNumber = Math.log10(this.width / this.fitted.width);
    this.levelField.value = this.levelSlider.ariaValueText = written(this.level, 4);
    this.widthField.value = this.widthSlider.ariaValueText = written(this.width, 4);
    this.changed();
  }

  /** @param {string} map */
  palette(map = this.map) {
    const [low, high] = [this.level - this.width / 2, this.level + this.width / 2];
    const dropsNegatives = this.logarithmic && map !== "signed" && high > -low;
    return paletteOf(this.colours[map], dropsNegatives ? Math.max(0, low) : low, high, this.logarithmic);
  }

  /**
   * Returns the palette of an error. It is symmetric about zero, and narrowed as much as the window is.
   *
   * @param {Float64Array} values
   */
  errorPalette(values) {
    const [low, high] = extremes(values);
    const size = ((Math.max(-low, high) || 1) * this.width) / this.fitted.width;
    return paletteOf(this.colours.signed, -size, size, this.logarithmic);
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
