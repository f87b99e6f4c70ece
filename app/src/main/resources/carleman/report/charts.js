// The charts of a profile or a region, which uPlot draws.

/** Colours that remain distinct under colour blindness. */
const CURVES = ["#0072b2", "#d55e00", "#009e73"];

/** The width of the vertical axis, and about that of a character of a tick's label, in pixels. */
const [AXIS_WIDTH, CHARACTER_WIDTH] = [72, 8];

/** @type {WeakMap<Element, InstanceType<typeof uPlot>[]>} */
const charts = new WeakMap();

/**
 * Empties the box that shows a measurement, and frees its charts.
 *
 * @param {HTMLElement} box
 */
function clear(box) {
  charts.get(box)?.forEach((chart) => chart.destroy());
  charts.set(box, []);
  box.replaceChildren();
}

/**
 * @param {HTMLElement} box
 * @param {Slider} across its places must ascend. Without any, the points stand over its labels and are not joined.
 *   Labels that would overlap are numbered, and listed below the chart.
 * @param {[string, number[]][]} curves
 */
function addChart(box, across, curves) {
  const isNamed = across.places.length === 0;
  const x = isNamed ? across.labels.map((_, index) => index) : across.places;
  const width = Math.min(box.clientWidth, 560);
  const room = (width - AXIS_WIDTH) / x.length;
  const isNumbered = isNamed && across.labels.some((label) => (label.length + 1) * CHARACTER_WIDTH > room);
  const names = across.labels.map((label, index) => (isNumbered ? String(index + 1) : label));
  const ink = { stroke: getComputedStyle(box).color, grid: { stroke: "#8884" }, ticks: { stroke: "#8884" } };
  /** @type {(chart: unknown, value: number | null) => string} */
  const legend = (_, value) => (value === null ? "" : written(value, 5));
  /** @type {(chart: unknown, ticks: number[]) => string[]} */
  const numbers = (_, ticks) => ticks.map((tick) => written(tick, 5));
  /** @type {import("uplot").Options} */
  const options = {
    width,
    height: 250,
    scales: { x: { time: false, range: isNamed ? [-0.5, x.length - 0.5] : undefined } },
    axes: [
      {
        ...ink,
        label: across.name,
        values: numbers,
        ...(isNamed ? { space: 24, values: (_, ticks) => ticks.map((tick) => names[tick] ?? "") } : {}),
      },
      { ...ink, values: numbers, size: AXIS_WIDTH },
    ],
    series: [
      { label: across.name, value: isNamed ? (_, index) => across.labels[index] ?? "" : legend },
      ...curves.map(([label], index) => ({
        label,
        stroke: CURVES[index],
        width: 2,
        dash: index === 1 ? [6, 4] : [],
        value: legend,
        ...(isNamed ? { paths: () => null, points: { show: true, size: 9, fill: CURVES[index] } } : {}),
      })),
    ],
  };
  const y = curves.map(([, values]) => values.map((value) => (Number.isFinite(value) ? value : null)));
  charts.get(box)?.push(new uPlot(options, [x, ...y], box));
  if (isNumbered) {
    box.append(element("ol", { class: "note" }, ...across.labels.map((label) => element("li", {}, label))));
  }
}
