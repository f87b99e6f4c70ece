// Creates elements and formats numbers. Text always becomes a text node, so a user's label is never read as markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, String(value)));
  made.append(...children);
  return made;
}

/**
 * @param {string} text
 * @param {() => void} action
 */
function button(text, action) {
  const made = element("button", { type: "button" }, text);
  made.addEventListener("click", action);
  return made;
}

/**
 * @param {string} name
 * @param {Node[]} controls
 */
function labelled(name, ...controls) {
  return element("label", {}, element("span", {}, name), ...controls);
}

/** Without this, Back would restore the values of the controls, but not the pictures that they selected. */
const NOT_RESTORED = { autocomplete: "off" };

/**
 * @param {string} name
 * @param {Record<string, string | number>} attributes
 * @param {(control: HTMLInputElement) => void} action
 */
function input(name, attributes, action) {
  const made = element("input", { "aria-label": name, ...NOT_RESTORED, ...attributes });
  made.addEventListener(attributes.type === "number" ? "change" : "input", () => action(made));
  return made;
}

/**
 * @param {string} name
 * @param {string[]} options
 * @param {(index: number) => void} action
 */
function choice(name, options, action) {
  const made = element("select", { "aria-label": name, ...NOT_RESTORED });
  made.append(...options.map((text) => element("option", {}, text)));
  made.addEventListener("change", () => action(made.selectedIndex));
  return made;
}

/**
 * Returns a box of text and a button that copies it. The text is also selected, since a browser may refuse to copy.
 *
 * @param {string} name
 * @param {string} text
 */
function copier(name, text) {
  const box = element("textarea", { "aria-label": name, readonly: "", rows: 4 }, text);
  const copy = button(`Copy ${name[0].toLowerCase()}${name.slice(1)}`, () => {
    box.select();
    navigator.clipboard?.writeText(text).catch(() => box.focus());
  });
  return [box, copy];
}

/**
 * Returns a button that saves rows as a CSV file.
 *
 * @param {string} file
 * @param {() => (string | number)[][]} rows
 */
function saver(file, rows) {
  /** @param {string | number} cell */
  const quoted = (cell) => {
    if (typeof cell === "number") {
      return Number.isFinite(cell) ? String(Number(cell.toPrecision(7))) : "";
    }
    // A spreadsheet would run "-w^3" as a formula. The apostrophe makes it show the text.
    const safe = /^\s*[-+=@]/.test(cell) && Number.isNaN(Number(cell)) ? `'${cell}` : cell;
    return /[",\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  };
  return button(`Save ${file}`, () => {
    const lines = rows().map((row) => `${row.map(quoted).join(",")}\n`);
    // The byte order mark tells spreadsheets how to read sO₂ and µm.
    const href = URL.createObjectURL(new Blob(["\ufeff", ...lines], { type: "text/csv" }));
    element("a", { href, download: file }).click();
    URL.revokeObjectURL(href);
  });
}

/**
 * @param {number} value
 * @param {number} digits
 */
function written(value, digits) {
  if (!Number.isFinite(value)) {
    return "n/a";
  }
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size === 0 || (size >= 1e-3 && size < 1e6) ? String(rounded) : rounded.toExponential().replace("e+", "e");
}

/**
 * Writes "x (mm)" and 2 as "x = 2 mm".
 *
 * @param {string} label
 * @param {number} value
 */
function stated(label, value) {
  const [name, unit] = nameAndUnit(label);
  return `${name} = ${written(value, 5)}${Number.isFinite(value) ? unit : ""}`;
}

/**
 * Splits "x (mm)" into "x" and " mm".
 *
 * @param {string} label
 */
function nameAndUnit(label) {
  const parts = /^(.*) \((.*)\)$/.exec(label);
  return parts ? [parts[1], ` ${parts[2]}`] : [label, ""];
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
function clamp(value, low, high) {
  return Math.max(low, Math.min(high, value));
}
