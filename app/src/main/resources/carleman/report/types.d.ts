// What the page holds for each viewer, as ViewerData.java writes it, and the shapes that the scripts share.

/** The positions of the first and the last point. */
type Axis = { label: string; low: number; high: number };

/**
 * Values as fractions of `scale`, with x as the slowest axis. They are 32-bit floats or 16-bit integers. With
 * `isDifference`, they are the main picture minus this one.
 */
type Packed = { shape: number[]; axes: Axis[]; scale: number; bits: number; isDifference?: true };

/** `places` are the numbers that the labels stand for, or none if they are names. */
type Slider = { name: string; labels: string[]; places: number[] };

/** `pictures` has an index, or -1, for each setting of its `sliders`, the last one fastest. */
type Layer = { name: string; role: "main" | "reference" | "overlay" | "other"; sliders: number[]; pictures: number[] };

type Manifest = {
  kind: "frames" | "cases" | "traces";
  sliders: Slider[];
  layers: Layer[];
  pictures: Packed[];
  /** A line for each setting of all sliders. */
  captions: string[];
  /** The point through which the first slices pass, as fractions of the axes. */
  through: number[];
  /** RGB, by the name of each colour map. */
  colours: Record<string, number[]>;
};

type Picture = { shape: number[]; axes: Axis[]; values: Float64Array };

/** What is shown of a volume: a slice at a fraction of the way along the normal, or the maximum along it. */
type Cut = { normal: number; at: number; projects: boolean };

type Plane = { name: string; values: Float64Array; nx: number; ny: number; x: Axis; y: Axis };

/** The planes that are side by side, and the overlay of the first. */
type Scene = { main?: Plane; reference?: Plane; difference?: Plane; overlay?: Plane };

/** Fractions of a plane's width and height, from its lower left corner. */
type Point = { u: number; v: number };

type Segment = { from: Point; to: Point };

type Marks = { cursor?: Point; line?: Segment; region?: Segment };

/** Turns values into colours. `value` is the inverse of `share`. */
type Palette = { table: number[]; share: (value: number) => number; value: (share: number) => number };
