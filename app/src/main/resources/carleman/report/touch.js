/**
 * Tells the gestures of fingers on one panel apart. A tap chooses a point, and two fingers zoom. One finger drags with
 * the current tool, unless the browser takes it to scroll the page.
 */
class TouchGestures {
  /** A finger that moves less than this many pixels has tapped. */
  static TAP = 10;

  /**
   * @param {Tools} tools
   * @param {Panel} panel
   */
  constructor(tools, panel) {
    this.tools = tools;
    this.panel = panel;
    /**
     * The last event of each finger that is down. During a tap it is the first.
     *
     * @type {Map<number, PointerEvent>}
     */
    this.down = new Map();
    /** @type {"tap" | "drag" | "pinch"} */
    this.gesture = "tap";
  }

  /** @param {PointerEvent} event */
  pointerdown(event) {
    this.down.set(event.pointerId, event);
    this.gesture = this.down.size === 1 ? "tap" : "pinch";
    this.tools.cancel();
  }

  /** @param {PointerEvent} event */
  pointermove(event) {
    const last = this.down.get(event.pointerId);
    if (!last || (this.gesture === "tap" && distance(last, event) < TouchGestures.TAP)) {
      return;
    }
    const other = [...this.down.values()].find((finger) => finger !== last);
    this.down.set(event.pointerId, event);
    if (this.gesture === "tap") {
      this.gesture = "drag";
      this.tools.begin(this.tools.tool(), this.panel.pointOf(last));
    }
    if (this.gesture === "drag") {
      this.tools.follow(this.panel.pointOf(event));
    } else if (other) {
      this.pinch(last, event, other);
    }
    this.tools.viewer.draw();
  }

  /**
   * Keeps the part of the plane between two fingers between them, while one of them moves.
   *
   * @param {PointerEvent} from
   * @param {PointerEvent} to
   * @param {PointerEvent} other
   */
  pinch(from, to, other) {
    const { zoom } = this.tools.viewer;
    const [start, end, fixed] = [from, to, other].map((event) => this.panel.pointOf(event));
    const middle = zoom.toPlane({ u: (start.u + fixed.u) / 2, v: (start.v + fixed.v) / 2 });
    zoom.magnify(Math.max(1, distance(to, other)) / Math.max(1, distance(from, other)), middle);
    zoom.pan((end.u - start.u) / 2, (end.v - start.v) / 2);
  }

  /** @param {PointerEvent} event */
  pointerup(event) {
    const last = this.down.get(event.pointerId);
    this.down.delete(event.pointerId);
    if (last && this.gesture === "tap") {
      this.tools.choose(this.panel.pointOf(last));
    } else if (this.gesture === "drag") {
      this.tools.end();
      // The next swipe is most likely meant to scroll to the result.
      this.tools.select("Move");
    }
  }

  /** @param {PointerEvent} event */
  pointercancel(event) {
    this.down.delete(event.pointerId);
    this.tools.cancel();
  }
}

/**
 * @param {PointerEvent} one
 * @param {PointerEvent} other
 */
function distance(one, other) {
  return Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);
}
