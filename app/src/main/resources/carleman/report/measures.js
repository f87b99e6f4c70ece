// The profile along a line and the statistics of a region, as charts, tables and CSV files.

/**
 * @param {HTMLElement} box
 * @param {Scene} scene
 * @param {Segment | undefined} line
 * @param {boolean} toScale
 */
function showProfile(box, scene, line, toScale) {
  clear(box);
  if (!line || !scene.main) {
    return;
  }
  const { x, y } = scene.main;
  const planes = planesOf(scene);
  const points = profile(scene.main, line);
  const [first, last] = [points[0], points[points.length - 1]];
  const values = planes.map((plane) => profile(plane, line).map((point) => point.value));
  const distances = points.map((point) => Math.hypot(point.x - first.x, point.y - first.y));
  const distance = `distance${x.label.slice(nameAndUnit(x.label)[0].length)}`;

  // Axes without a common unit have no distance, so the chart follows the one along which the line mostly runs.
  const isUpright = Math.abs(line.to.v - line.from.v) > Math.abs(line.to.u - line.from.u);
  const places = toScale ? distances : points.map((point) => (isUpright ? point.y : point.x));
  /** @param {number[]} list */
  const ascending = (list) => (places[0] > places[places.length - 1] ? [...list].reverse() : list);
  const across = { name: toScale ? distance : (isUpright ? y : x).label, labels: [], places: ascending(places) };
  /** @type {[string, number[]][]} */
  const curves = planes.map((plane, index) => [plane.name, ascending(values[index])]);

  const [from, to] = [first, last].map((point) => `${stated(x.label, point.x)}, ${stated(y.label, point.y)}`);
  box.append(element("h3", {}, "Profile"), element("p", {}, `From ${from} to ${to}.`));
  addChart(box, across, scene.overlay ? curves.slice(0, -1) : curves);
  if (scene.overlay) {
    addChart(box, across, curves.slice(-1));
  }
  box.append(
    saver("profile.csv", () => [
      [...(toScale ? [distance] : []), x.label, y.label, ...planes.map((plane) => plane.name)],
      ...points.map((point, at) => [
        ...(toScale ? [distances[at]] : []),
        point.x,
        point.y,
        ...values.map((v) => v[at]),
      ]),
    ]),
  );
}

/**
 * Returns the lines of a configuration that name a rectangle of pixels. Its edges lie between pixels, and in metres.
 * In a volume it is one slice thick, or under a projection it reaches through all slices.
 *
 * @param {Plane} plane
 * @param {Segment} region
 * @param {Picture | undefined} picture the one from which the plane was cut
 * @param {Cut} cut
 */
function yamlOf(plane, region, picture, cut) {
  const [i0, j0, i1, j1] = ends(plane, region);
  const spans = [
    { number: plane.of[0], axis: plane.x, count: plane.nx, indices: [i0, i1] },
    { number: plane.of[1], axis: plane.y, count: plane.ny, indices: [j0, j1] },
  ];
  if (picture?.shape.length === 3 && !cut.projects) {
    const count = picture.shape[cut.normal];
    spans.push({ number: cut.normal, axis: picture.axes[cut.normal], count, indices: [pixel(cut.at, count)] });
  }
  const conditions = spans.map(({ number, axis, count, indices }) => {
    const unit = { " mm": 1e-3, " µm": 1e-6 }[nameAndUnit(axis.label)[1]] ?? 1;
    const edges = positions(axis, count, Math.min(...indices) - 0.5, Math.max(...indices) + 0.5);
    const [low, high] = edges.map((edge) => Number((unit * edge).toPrecision(7)));
    return `${"xyz"[number]} > ${low} & ${"xyz"[number]} < ${high}`;
  });
  return `regions:\n  drawn: "${conditions.sort().join(" & ")}"\n`;
}

/**
 * @param {HTMLElement} box
 * @param {Stack} stack
 * @param {number[]} view
 * @param {(view: number[]) => Scene} sceneAt
 * @param {Cut} cut
 * @param {Segment | undefined} region
 */
function showRegion(box, stack, view, sceneAt, cut, region) {
  clear(box);
  const scene = region ? sceneAt(view) : {};
  if (!region || !scene.main) {
    return;
  }
  const { x, y, nx, ny } = scene.main;
  const [i0, j0, i1, j1] = ends(scene.main, region);
  /** @type {(axis: Axis, count: number, ...indices: number[]) => string} */
  const span = (axis, count, ...indices) => {
    const [low, high] = positions(axis, count, ...indices);
    return `${axis.label} from ${written(low, 5)} to ${written(high, 5)}`;
  };
  const names = Object.keys(statistics(scene.main, region));
  const rows = planesOf(scene).map((plane) => [
    element("th", {}, plane.name),
    ...Object.values(statistics(plane, region)).map((figure, at) => element("td", {}, written(figure, at < 4 ? 5 : 9))),
  ]);
  const head = ["", ...names].map((name) => element("th", {}, name));
  const table = element("table", {}, ...[head, ...rows].map((cells) => element("tr", {}, ...cells)));
  box.append(
    element("h3", {}, "Region"),
    element("p", {}, `${span(x, nx, i0, i1)}, ${span(y, ny, j0, j1)}.`),
    element("div", { class: "table", tabindex: 0 }, table),
    ...(stack.manifest.kind === "frames"
      ? copier("Region as YAML", yamlOf(scene.main, region, stack.picture(stack.layer("main"), view), cut))
      : []),
  );

  const sliders = stack.manifest.sliders;
  sliders.forEach((slider, moved) => {
    const scenes = slider.labels.map((_, index) => sceneAt(view.map((at, other) => (other === moved ? index : at))));
    for (const part of /** @type {const} */ (["main", "overlay"])) {
      const figures = scenes.map((other) => other[part] && statistics(other[part], region));
      if (scene[part] && scenes.length > 1 && (part === "main" || stack.layer("overlay")?.sliders.includes(moved))) {
        addChart(box, slider, [
          [`mean of ${scene[part].name}`, figures.map((figure) => figure?.mean ?? NaN)],
          ["spread", figures.map((figure) => figure?.spread ?? NaN)],
        ]);
      }
    }
  });
  box.append(
    saver("region.csv", () => [
      [...sliders.map((slider) => slider.name), "quantity", ...names],
      ...stack.views().flatMap((other) => {
        const labels = other.map((index, slider) => sliders[slider].labels[index]);
        return planesOf(sceneAt(other)).map((p) => [...labels, p.name, ...Object.values(statistics(p, region))]);
      }),
    ]),
  );
}
