/** Handles mouse, touch and keyboard input on the panels. */
class Tools {
  /** @type {Record<string, number[] | undefined>} */
  static ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };

  /** @param {Viewer} viewer */
  constructor(viewer) {
    this.viewer = viewer;
    this.tool = "Move";
    /**
     * The drag that is going on: its tool, where on the plane it began, and where on the panel it was last.
     *
     * @type {{tool: string, from: Point, last: Point} | undefined}
     */
    this.drag = undefined;

    const name = `tool-${document.querySelectorAll(".tools").length}`;
    const options = ["Move", "Contrast", "Profile", "Region"].map((tool) => {
      const radio = input(`${tool} tool`, { type: "radio", name }, () => {
        this.tool = tool;
        viewer.draw();
      });
      radio.checked = tool === this.tool;
      return element("label", {}, radio, tool);
    });
    this.control = element("fieldset", { class: "tools" }, element("legend", {}, "A drag is for"), ...options);
  }

  /** @param {Panel} panel */
  attach(panel) {
    const { canvas } = panel;
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.begin(event.button === 2 ? "Contrast" : this.tool, panel.pointOf(event));
    });
    canvas.addEventListener("pointermove", (event) => this.move(panel.pointOf(event)));
    canvas.addEventListener("pointerup", () => this.end());
    canvas.addEventListener("pointercancel", () => this.end());
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    canvas.addEventListener("wheel", (event) => this.turn(panel, event), { passive: false });
    canvas.addEventListener("keydown", (event) => {
      if (!event.ctrlKey && !event.metaKey && !event.altKey && panel.plane && this.press(panel.plane, event)) {
        event.preventDefault();
      }
    });
  }

  /**
   * @param {string} tool
   * @param {Point} point of the panel
   */
  begin(tool, point) {
    this.drag = { tool, from: this.viewer.zoom.toPlane(point), last: point };
    this.move(point);
  }

  /** @param {Point} point of the panel */
  move(point) {
    const { zoom, marks, contrast } = this.viewer;
    if (this.drag) {
      const { tool, from, last } = this.drag;
      this.drag.last = point;
      if (tool === "Move") {
        zoom.pan(point.u - last.u, point.v - last.v);
      } else if (tool === "Contrast") {
        contrast.drag(point.u - last.u, point.v - last.v);
      } else {
        marks[tool === "Profile" ? "line" : "region"] = { from, to: zoom.toPlane(point) };
      }
    }
    marks.cursor = zoom.toPlane(point);
    this.viewer.draw();
  }

  end() {
    if (this.drag?.tool === "Profile" || this.drag?.tool === "Region") {
      this.viewer.measure();
    }
    this.drag = undefined;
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
      this.move(zoom.toPanel(next));
    } else if (key === "Enter" || key === " ") {
      if (this.drag) {
        this.end();
      } else if (this.tool !== "Move") {
        this.begin(this.tool, zoom.toPanel(cursor));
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
