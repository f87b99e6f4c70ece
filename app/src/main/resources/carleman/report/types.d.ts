// What the page holds for each viewer, as ViewerData.java writes it, and the shapes that the scripts share.

/** The positions of the first and the last point, and the end at which any probe lies. */
type Axis = { label: string; low: number; high: number; probe: "none" | "low" | "high" };

/**
 * Values as fractions of `scale`, with x as the slowest axis. They are 32-bit floats or 16-bit integers. With
 * `isDifference`, they are the main picture minus this one.
 */
type Packed = { shape: number[]; axes: Axis[]; scale: number; bits: number; isDifference?: true };

/** `places` are the numbers that the labels stand for, or none if they are names. */
type Slider = { name: string; labels: string[]; places: number[] };

/** `pictures` has an index, or -1, for each setting of its `sliders`, the last one fastest. */
type Layer = { name: string; role: "main" | "reference" | "overlay" | "other"; sliders: number[]; pictures: number[] };

/**
 * The ends of the colour bar: in the picture's unit, in fractions of its peak, or in decibels above `reference` or the
 * peak. Without ends, the window is fitted to the picture.
 */
type Limits = { kind: "absolute" | "relative" | "decibels"; ends: number[]; reference?: number };

type Manifest = {
  kind: "frames" | "cases" | "traces";
  sliders: Slider[];
  layers: Layer[];
  pictures: Packed[];
  /** A line for each setting of all sliders. */
  captions: { text: string; trusted: boolean }[];
  /** The point through which the first slices pass, as fractions of the axes. */
  through: number[];
  /** RGB, by the name of each colour map. */
  colours: Record<string, number[]>;
  /** The window and the colour map with which the main layer starts. */
  look?: Limits & { map: string };
};

type Picture = { shape: number[]; axes: Axis[]; values: Float64Array };

/** What is shown of a volume: a slice at a fraction of the way along the normal, or the maximum along it. */
type Cut = { normal: number; at: number; projects: boolean };

/** `y` runs up the screen, and may descend. `of` has the numbers that `x` and `y` have among the picture's axes. */
type Plane = { name: string; values: Float64Array; nx: number; ny: number; x: Axis; y: Axis; of: number[] };

/** The planes that are side by side, and the overlay of the first. */
type Scene = { main?: Plane; reference?: Plane; difference?: Plane; overlay?: Plane };

/** Fractions of a plane's width and height, from its lower left corner. */
type Point = { u: number; v: number };

type Segment = { from: Point; to: Point };

/** The cursor follows the mouse over a picture, and otherwise rests on the point that was chosen last. */
type Marks = { cursor?: Point; chosen?: Point; line?: Segment; region?: Segment };

/** Turns values into colours. `value` gives the number that the colour bar shows at a share, in dB if `decibels`. */
type Palette = { table: number[]; decibels?: true; share: (value: number) => number; value: (share: number) => number };
