const HELP = [
  "A tap or a click chooses a point, and two fingers zoom. After one drag of a finger, the tool returns to Move.",
  "The wheel zooms a picture once it has been clicked, and the right button drags the contrast.",
  "With a picture in focus, the arrows move the cursor (ten pixels with Shift), Enter starts and ends a drag, " +
    "+ and − zoom, 0 shows all, and Escape clears the marks.",
];

const PROJECTED_ERROR = "The error is the difference of the two maxima, which may lie in different slices.";

/** Pictures side by side, with one zoom, one cursor and one set of controls. */
class Viewer {
  /** @param {Element} section */
  constructor(section) {
    this.stack = new Stack(section);
    const { kind, layers, through } = this.stack.manifest;
    this.toScale = kind !== "traces";
    this.layer = layers[0];
    const views = this.stack.views();
    // A frame that was left out is NaN, and would give the display window no scale.
    this.view = views.find((view) => this.stack.picture(this.layer, view)?.values.some(Number.isFinite)) ?? views[0];
    /** @type {Cut} */
    this.cut = { normal: 2, at: through[2] ?? 0, projects: false };
    this.opacity = 0;
    this.zoom = new Zoom();
    /** @type {Marks} */
    this.marks = {};
    /** @type {Scene} */
    this.scene = {};

    this.contrast = new Contrast(this.stack.manifest, () => this.paint());
    this.tools = new Tools(this);
    this.panels = [new Panel(), new Panel(), new Panel()];
    this.caption = element("p", { class: "caption" });
    this.readout = element("output", { class: "readout" });
    this.profile = element("div", { class: "profile" });
    this.region = element("div", { class: "region" });

    const volume = this.stack.picture(this.layer, this.view);
    const moves = [...this.sliders(), ...(volume?.shape.length === 3 ? this.slicers(volume) : [])];
    const panels = element("div", { class: "panels" }, ...this.panels.map((panel) => panel.root));
    this.display = element("div", { class: "display" }, panels, this.readout);
    const stage = element("div", { class: "stage" }, this.display, ...moves, this.caption);
    section.append(
      element("div", { class: "workspace" }, stage, element("div", { class: "controls" }, ...this.controls())),
      element("div", { class: "measures" }, this.profile, this.region),
    );
    section.classList.add("live");
    for (const panel of this.panels) {
      this.tools.attach(panel);
      new ResizeObserver(() => this.draw()).observe(panel.canvas);
    }
    let width = innerWidth;
    addEventListener("resize", () => {
      if (width !== innerWidth) {
        width = innerWidth;
        this.measure();
      }
    });
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.measure());
    this.show(true);
  }

  sliders() {
    const { kind, sliders } = this.stack.manifest;
    return sliders.flatMap(({ name, labels }, index) => {
      const at = this.view[index];
      const value = element("output", {}, labels[at]);
      const attributes = { type: "range", max: labels.length - 1, value: at, "aria-valuetext": labels[at] };
      const slider = input(name, attributes, (control) => {
        this.view[index] = control.valueAsNumber;
        value.textContent = control.ariaValueText = labels[control.valueAsNumber];
        // Frames keep a fitted window, so that they can be compared. Cases may differ by any factor.
        this.show(kind === "cases");
      });
      return labels.length > 1 ? [labelled(name, slider, value)] : [];
    });
  }

  /** @param {Picture} volume */
  slicers({ shape, axes }) {
    const through = [...this.stack.manifest.through];
    const value = element("output");
    const slice = input("Slice", { type: "range" }, (control) => {
      through[this.cut.normal] = (control.valueAsNumber + 0.5) / shape[this.cut.normal];
      update();
      this.show(false);
    });
    const update = () => {
      const { normal, projects } = this.cut;
      const index = pixel(through[normal], shape[normal]);
      this.cut.at = through[normal];
      Object.assign(slice, { max: shape[normal] - 1, value: index, disabled: projects });
      const where = stated(axes[normal].label, position(axes[normal], index, shape[normal]));
      value.textContent = slice.ariaValueText = projects ? "all" : where;
    };
    const names = [2, 1, 0].map((axis) => nameAndUnit(axes[axis].label)[0]);
    const options = ["slices across", "maximum along"].flatMap((way) => names.map((name) => `${way} ${name}`));
    const cuts = choice("View", options, (index) => {
      const normal = 2 - (index % 3);
      this.marks = normal === this.cut.normal ? this.marks : {};
      this.cut = { normal, at: 0, projects: index >= 3 };
      update();
      this.show(false);
    });
    update();
    return [labelled("View", cuts), labelled("Slice", slice, value)];
  }

  controls() {
    const maps = this.stack.manifest.layers.filter(({ role }) => role === "main" || role === "other");
    const shown = choice(
      "Show",
      maps.map(({ name }) => name),
      (index) => {
        this.layer = maps[index];
        this.show(true);
      },
    );
    const overlay = this.stack.layer("overlay");
    this.opacity = overlay ? 0.7 : 0;
    const opacity = input("Overlay", { type: "range", max: 1, step: 0.05, value: this.opacity }, (control) => {
      this.opacity = control.valueAsNumber;
      this.paint();
    });
    /** @param {number} factor */
    const magnify = (factor) => () => {
      this.zoom.magnify(factor);
      if (this.marks.cursor) {
        this.zoom.centre(this.marks.cursor);
      }
      this.draw();
    };
    const fit = () => {
      this.contrast.forget();
      this.show(true);
    };
    return [
      this.tools.control,
      ...(maps.length > 1 ? [labelled("Show", shown)] : []),
      ...(overlay ? [labelled(overlay.name, opacity)] : []),
      ...this.contrast.controls,
      element(
        "div",
        { class: "buttons" },
        button("Fit window", fit),
        button("Clear marks", () => this.clearMarks()),
        button("Zoom in", magnify(2)),
        button("Zoom out", magnify(0.5)),
      ),
      element(
        "details",
        {},
        element("summary", {}, "Touch, mouse and keys"),
        ...HELP.map((text) => element("p", {}, text)),
      ),
    ];
  }

  /**
   * Loads the pictures that the sliders select.
   *
   * @param {boolean} fits whether the window is applied to them anew
   */
  show(fits) {
    const picture = this.stack.picture(this.layer, this.view);
    this.scene = this.stack.scene(this.layer, this.view, this.cut);
    const { text, trusted } = this.stack.manifest.captions[this.stack.flat(this.view)];
    this.caption.textContent = this.cut.projects && this.scene.difference ? `${text} ${PROJECTED_ERROR}` : text;
    this.display.classList.toggle("untrusted", !trusted);
    if (fits && picture) {
      this.contrast.load(this.layer, picture.values);
    } else {
      this.paint();
    }
    this.measure();
  }

  paint() {
    const { main, reference, difference, overlay } = this.scene;
    const { contrast, toScale, opacity } = this;
    const shares = paletteOf(contrast.colours.sequential, 0, 1, false);
    const over = overlay && opacity > 0 ? { plane: overlay, palette: shares, opacity } : undefined;
    const palette = contrast.palette();
    this.panels[0].paint(main, palette, toScale, over);
    this.panels[1].paint(reference, palette, toScale);
    this.panels[2].paint(difference, difference ? contrast.errorPalette(difference.values) : palette, toScale);
    this.draw();
  }

  draw() {
    const { main } = this.scene;
    const { cursor } = this.marks;
    // One finger scrolls the page unless a tool or the zoom uses it. Two fingers always zoom the picture.
    const scrolls = this.tools.tool() === "Move" && this.zoom.size === 1;
    for (const panel of this.panels) {
      panel.canvas.style.touchAction = scrolls ? "pan-x pan-y" : "none";
      panel.draw(this.zoom, this.marks);
    }
    if (!main || !cursor) {
      this.readout.textContent = main
        ? "Point at a picture, or tap it, to read its values."
        : "There is no picture for these settings.";
      return;
    }
    const values = [
      stated(main.x.label, position(main.x, pixel(cursor.u, main.nx), main.nx)),
      stated(main.y.label, position(main.y, pixel(cursor.v, main.ny), main.ny)),
      ...planesOf(this.scene).map((plane) => stated(plane.name, valueAt(plane, cursor))),
    ];
    this.readout.replaceChildren(...values.flatMap((text) => [", ", element("span", {}, text)]).slice(1));
  }

  measure() {
    const sceneAt = (/** @type {number[]} */ view) => this.stack.scene(this.layer, view, this.cut);
    showProfile(this.profile, this.scene, this.marks.line, this.toScale);
    showRegion(this.region, this.stack, this.view, sceneAt, this.cut, this.marks.region);
  }

  clearMarks() {
    this.marks = { cursor: this.marks.cursor, chosen: this.marks.chosen };
    this.draw();
    this.measure();
  }
}

document.querySelectorAll(".viewer").forEach((section) => new Viewer(section));
