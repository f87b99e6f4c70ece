/** The pictures of one viewer, which are unpacked when they are first needed. */
class Stack {
  /** The integer that represents the full scale. The lowest 16-bit integer marks a missing value. */
  static FULL = 32767;

  /** @param {Element} section */
  constructor(section) {
    const [manifest, ...packed] = section.querySelectorAll("script");
    /** @type {Manifest} */
    this.manifest = JSON.parse(manifest.text);
    this.packed = packed;
    /** @type {Map<number, Picture>} */
    this.unpacked = new Map();
  }

  /** @param {Layer["role"]} role */
  layer(role) {
    return this.manifest.layers.find((layer) => layer.role === role);
  }

  /**
   * Returns the index of a view among all settings of some sliders.
   *
   * @param {number[]} view the position of every slider
   * @param {number[]} sliders
   */
  flat(view, sliders = view.map((_, slider) => slider)) {
    return sliders.reduce((flat, slider) => flat * this.manifest.sliders[slider].labels.length + view[slider], 0);
  }

  /** Returns every view, the last slider fastest. */
  views() {
    return this.manifest.sliders.reduce(
      (views, slider) => views.flatMap((view) => slider.labels.map((_, index) => [...view, index])),
      /** @type {number[][]} */ ([[]]),
    );
  }

  /**
   * @param {Layer | undefined} layer
   * @param {number[]} view
   * @returns {Picture | undefined}
   */
  picture(layer, view) {
    const index = layer ? layer.pictures[this.flat(view, layer.sliders)] : -1;
    if (index >= 0 && !this.unpacked.has(index)) {
      const picture = this.unpack(index);
      const main = this.manifest.pictures[index].isDifference && this.picture(this.layer("main"), view);
      if (main) {
        picture.values = main.values.map((value, at) => value - picture.values[at]);
      }
      this.unpacked.set(index, picture);
    }
    return this.unpacked.get(index);
  }

  /**
   * @param {number} index
   * @returns {Picture}
   */
  unpack(index) {
    const { shape, axes, scale, bits } = this.manifest.pictures[index];
    const text = atob(this.packed[index].text);
    const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at)).buffer;
    const values =
      bits === 32
        ? new Float64Array(new Float32Array(bytes)).map((share) => share * scale)
        : new Float64Array(new Int16Array(bytes)).map((n) => (n < -Stack.FULL ? NaN : (n / Stack.FULL) * scale));
    return { shape, axes, values };
  }

  /**
   * Returns the planes to show for a layer. Only the main one has a reference. The difference is that of the planes
   * as they are shown. The projection of the overlay has its value where the layer is greatest.
   *
   * @param {Layer} layer
   * @param {number[]} view
   * @param {Cut} cut
   * @returns {Scene}
   */
  scene(layer, view, cut) {
    const main = this.picture(layer, view);
    if (!main) {
      return {};
    }
    const shown = planeOf(layer.name, main, cut, (at) => main.values[at]);
    /** @type {Scene} */
    const scene = { main: shown };
    const [reference, overlay] = [this.layer("reference"), this.layer("overlay")];
    const known = layer.role === "main" && this.picture(reference, view);
    if (reference && known) {
      const unit = layer.name.slice(nameAndUnit(layer.name)[0].length);
      const name = (this.manifest.kind === "traces" ? "residual" : "error") + unit;
      const { values } = (scene.reference = planeOf(reference.name, known, cut, (at) => known.values[at]));
      scene.difference = { ...shown, name, values: shown.values.map((value, at) => value - values[at]) };
    }
    const over = this.picture(overlay, view);
    if (overlay && over) {
      scene.overlay = planeOf(overlay.name, over, cut, (at) => main.values[at]);
    }
    return scene;
  }
}

/**
 * Returns the planes that a scene has.
 *
 * @param {Scene} scene
 */
function planesOf({ main, reference, difference, overlay }) {
  return [main, reference, difference, overlay].filter((plane) => plane !== undefined);
}
