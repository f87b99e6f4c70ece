/** The part of the planes that all panels show. */
class Zoom {
  static MOST = 256;

  constructor() {
    /** The fraction of each side that is shown, and the lower left corner. */
    this.size = 1;
    this.corner = { u: 0, v: 0 };
  }

  /**
   * Returns the point of the plane at a point of a panel.
   *
   * @param {Point} point
   */
  toPlane({ u, v }) {
    return { u: this.corner.u + u * this.size, v: this.corner.v + v * this.size };
  }

  /** @param {Point} point */
  toPanel({ u, v }) {
    return { u: (u - this.corner.u) / this.size, v: (v - this.corner.v) / this.size };
  }

  /**
   * Moves the planes by fractions of a panel.
   *
   * @param {number} right
   * @param {number} up
   */
  pan(right, up) {
    const { u, v } = this.toPlane({ u: -right, v: -up });
    this.corner = { u: clamp(u, 0, 1 - this.size), v: clamp(v, 0, 1 - this.size) };
  }

  /**
   * @param {number} factor
   * @param {Point} about the point of the plane that stays where it is
   */
  magnify(factor, about = this.toPlane({ u: 0.5, v: 0.5 })) {
    const kept = this.toPanel(about);
    this.size = clamp(this.size / factor, 1 / Zoom.MOST, 1);
    this.corner = about;
    this.pan(kept.u, kept.v);
  }

  /**
   * Pans a point of the plane as near to the middle of the panels as the plane's edges allow.
   *
   * @param {Point} point
   */
  centre(point) {
    const { u, v } = this.toPanel(point);
    this.pan(0.5 - u, 0.5 - v);
  }

  /**
   * Pans just far enough to show a point of the plane.
   *
   * @param {Point} point
   */
  reveal(point) {
    const { u, v } = this.toPanel(point);
    this.pan(clamp(u, 0.05, 0.95) - u, clamp(v, 0.05, 0.95) - v);
  }
}
