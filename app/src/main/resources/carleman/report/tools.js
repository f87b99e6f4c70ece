/** The tools with which a drag works, and the mouse and the keyboard on the panels. */
class Tools {
  /** @type {Record<string, number[] | undefined>} */
  static ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };

  /** @param {Viewer} viewer */
  constructor(viewer) {
    this.viewer = viewer;
    /**
     * The drag that is going on: its tool, where on the plane it began, where on the panel it was last, the marks
     * before it, and whether the keyboard began it.
     *
     * @type {{tool: string, from: Point, last: Point, before: Marks, byKeys: boolean} | undefined}
     */
    this.drag = undefined;

    const name = `tool-${document.querySelectorAll(".tools").length}`;
    this.radios = ["Move", "Contrast", "Profile", "Region"].map((value) =>
      input(`${value} tool`, { type: "radio", name, value }, () => viewer.draw()),
    );
    this.radios[0].checked = true;
    const options = this.radios.map((radio) => element("label", {}, radio, radio.value));
    this.control = element("fieldset", { class: "tools" }, element("legend", {}, "A drag is for"), ...options);
  }

  tool() {
    return this.radios.find((radio) => radio.checked)?.value ?? "Move";
  }

  /** @param {string} tool */
  select(tool) {
    this.radios.forEach((radio) => (radio.checked = radio.value === tool));
    this.viewer.draw();
  }

  /** @param {Panel} panel */
  attach(panel) {
    const { canvas } = panel;
    const [touch, mouse] = [new TouchGestures(this, panel), this.mouse(panel)];
    for (const type of /** @type {const} */ (["pointerdown", "pointermove", "pointerup", "pointercancel"])) {
      canvas.addEventListener(type, (event) => (event.pointerType === "touch" ? touch : mouse)[type](event));
    }
    canvas.addEventListener("pointerleave", () => this.rest());
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    canvas.addEventListener("wheel", (event) => this.turn(panel, event), { passive: false });
    canvas.addEventListener("keydown", (event) => {
      if (!event.ctrlKey && !event.metaKey && !event.altKey && panel.plane && this.press(panel.plane, event)) {
        event.preventDefault();
      }
    });
    canvas.addEventListener("blur", () => this.drag?.byKeys && this.end());
  }

  /**
   * Returns the handlers for a mouse or a pen.
   *
   * @param {Panel} panel
   * @returns {Record<string, (event: PointerEvent) => void>}
   */
  mouse(panel) {
    return {
      pointerdown: (event) => {
        panel.canvas.setPointerCapture(event.pointerId);
        this.begin(event.button === 2 ? "Contrast" : this.tool(), panel.pointOf(event));
        this.choose(panel.pointOf(event));
      },
      pointermove: (event) => this.hover(panel.pointOf(event)),
      pointerup: () => this.end(),
      pointercancel: () => this.cancel(),
    };
  }

  /**
   * Moves the cursor, and any drag with it.
   *
   * @param {Point} point of the panel
   */
  hover(point) {
    this.follow(point);
    this.viewer.marks.cursor = this.viewer.zoom.toPlane(point);
    this.viewer.draw();
  }

  /**
   * Moves the cursor to a point at which it then rests.
   *
   * @param {Point} point of the panel
   */
  choose(point) {
    this.hover(point);
    this.viewer.marks.chosen = this.viewer.marks.cursor;
  }

  rest() {
    this.viewer.marks.cursor = this.viewer.marks.chosen;
    this.viewer.draw();
  }

  /**
   * @param {string} tool
   * @param {Point} point of the panel
   */
  begin(tool, point, byKeys = false) {
    this.drag = { tool, from: this.viewer.zoom.toPlane(point), last: point, before: { ...this.viewer.marks }, byKeys };
  }

  /**
   * Continues any drag. A line that has not left its first pixel has no profile, so the earlier line stays.
   *
   * @param {Point} point of the panel
   */
  follow(point) {
    const { zoom, marks, contrast, scene } = this.viewer;
    if (!this.drag || !scene.main) {
      return;
    }
    const { tool, from, last, before } = this.drag;
    const [right, up] = [point.u - last.u, point.v - last.v];
    const segment = { from, to: zoom.toPlane(point) };
    const [i0, j0, i1, j1] = ends(scene.main, segment);
    this.drag.last = point;
    if (tool === "Move") {
      zoom.pan(right, up);
    } else if (tool === "Profile") {
      marks.line = i0 === i1 && j0 === j1 ? before.line : segment;
    } else if (tool === "Region") {
      marks.region = segment;
    } else if (right !== 0 || up !== 0) {
      contrast.drag(right, up);
    }
  }

  end() {
    if (this.drag?.tool === "Profile" || this.drag?.tool === "Region") {
      this.viewer.measure();
    }
    this.drag = undefined;
  }

  /** Ends any drag, and restores the marks that it has replaced. */
  cancel() {
    this.viewer.marks = this.drag?.before ?? this.viewer.marks;
    this.drag = undefined;
    this.viewer.draw();
  }

  /**
   * The wheel scrolls the page until a panel has been chosen. A pinch on a touchpad comes as a wheel with Ctrl.
   *
   * @param {Panel} panel
   * @param {WheelEvent} event
   */
  turn(panel, event) {
    if (event.ctrlKey || document.activeElement === panel.canvas) {
      event.preventDefault();
      const { zoom } = this.viewer;
      zoom.magnify(1.005 ** clamp(-event.deltaY, -60, 60), zoom.toPlane(panel.pointOf(event)));
      this.viewer.draw();
    }
  }

  /**
   * Returns whether the key was handled.
   *
   * @param {Plane} plane
   * @param {KeyboardEvent} event
   */
  press({ nx, ny }, { key, shiftKey }) {
    const { zoom, marks } = this.viewer;
    const cursor = marks.cursor ?? zoom.toPlane({ u: 0.5, v: 0.5 });
    const arrow = Tools.ARROWS[key];
    if (arrow) {
      /** @type {(share: number, count: number, way: number) => number} */
      const step = (share, count, way) => clamp(pixel(share, count) + way * (shiftKey ? 10 : 1), 0, count - 1) + 0.5;
      const next = { u: step(cursor.u, nx, arrow[0]) / nx, v: step(cursor.v, ny, arrow[1]) / ny };
      zoom.reveal(next);
      this.choose(zoom.toPanel(next));
    } else if (key === "Enter" || key === " ") {
      if (this.drag) {
        this.end();
      } else if (this.tool() !== "Move") {
        this.begin(this.tool(), zoom.toPanel(cursor), true);
        this.choose(zoom.toPanel(cursor));
      }
    } else if (["+", "=", "-", "0"].includes(key)) {
      zoom.magnify(key === "0" ? 0 : key === "-" ? 0.5 : 2, cursor);
      this.viewer.draw();
    } else if (key === "Escape") {
      this.drag = undefined;
      this.viewer.clearMarks();
    } else {
      return false;
    }
    return true;
  }
}
