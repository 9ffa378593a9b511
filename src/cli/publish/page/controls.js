// Makes the control of a script's param. Names and values are only ever set as text, never as HTML.

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A slider's range and step. A param that lacks a limit gets one that is well past its values. */
function sliderRange({ default: usual, min, max, integer }, start) {
  const reach = Math.max(Math.abs(usual), Math.abs(start)) * 3 || 1;
  const least = Math.min(usual, start);
  const low = min ?? Math.min(least < 0 ? least - reach : 0, (max ?? Infinity) - reach);
  const high = max ?? Math.max(usual, start) + reach;
  if (integer) return { min: Math.ceil(low), max: Math.floor(high), step: 1 };
  const step = Number((10 ** Math.floor(Math.log10((high - low) / 100 || 1))).toPrecision(1));
  // A slider's steps count from its minimum, so that must be a whole number of them.
  return { min: Number((Math.ceil(low / step - 1e-9) * step).toPrecision(12)), max: high, step };
}

/**
 * A labelled control, and a function that makes it show a value.
 *
 * @param start The value that the page was published with.
 */
export function paramControl(id, name, spec, start, onChange) {
  const row = element("div", { className: "control" }, element("label", { htmlFor: id }, name));
  let input, show = (value) => input.value = value;
  if (typeof start === "number") {
    const output = element("span", { className: "value" });
    input = element("input", { type: "range", ...sliderRange(spec, start) });
    input.oninput = () => onChange(input.valueAsNumber);
    show = (value) => output.textContent = input.value = value;
    row.append(output);
  } else if (typeof start === "boolean") {
    input = element("input", { type: "checkbox", onchange: () => onChange(input.checked) });
    show = (value) => input.checked = value === true;
  } else if (spec.choices) {
    const options = spec.choices.map((choice) => element("option", { value: choice }, choice));
    input = element("select", { onchange: () => onChange(input.value) }, ...options);
  } else {
    input = /[\r\n]/.test(start + spec.default) ? element("textarea", { rows: 3 }) : element("input", { type: "text" });
    input.onchange = () => onChange(input.value);
  }
  row.append(Object.assign(input, { id, name }));
  if (spec.help) {
    row.append(element("p", { id: `${id}-help` }, spec.help));
    input.setAttribute("aria-describedby", `${id}-help`);
  }
  return { row, show };
}
