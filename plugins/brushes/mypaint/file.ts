// Reads a brush file, in either the JSON format or the older text format.
import { decodeText, files, InputError, show } from "nibhost/plugin";
import { isNumber, validateCurve } from "./curves.ts";
import { type BrushFile, type Curve, isInput, isSetting, type Setting } from "./settings.ts";
import { parseText } from "./text_file.ts";

/** The largest brush file that is read. */
export const MAX_BYTES = 4 * 2 ** 20;

/** Reads a `.myb` file. A bad file throws an `InputError` that names the file, and the setting if it can. */
export function readBrushFile(path: string): BrushFile {
  return parseBrushFile(files.read(path, { what: "Cannot read the brush", maxBytes: MAX_BYTES }), path);
}

/** Reads the bytes of a `.myb` file. `path` is for errors. */
export function parseBrushFile(bytes: Uint8Array, path: string): BrushFile {
  const fail = (cause: string): never => {
    throw new InputError(`Cannot read the brush ${path}: ${cause}`);
  };
  const text = decodeText(bytes).trimStart();
  if (text.startsWith("{")) return parseJson(text, fail);
  if (text.startsWith("#")) return parseText(text, fail);
  return fail(text ? `a MyPaint brush starts with "{" or "#", and this does not` : "it is empty");
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function parseJson(text: string, fail: (cause: string) => never): BrushFile {
  let json;
  try {
    json = JSON.parse(text);
  } catch (error) {
    const position = errorPosition(text, (error as Error).message);
    const setting = [...text.slice(0, position).matchAll(/"(\w+)"\s*:/g)].map(([, name]) => name).findLast(isSetting);
    const line = text.slice(0, position).split("\n").length;
    fail(`its JSON breaks off or is wrong at line ${line}${setting ? `, in or after the setting "${setting}"` : ""}`);
  }
  if (json.version !== 3) fail(`its "version" is ${show(json.version)}, and only 3 is known`);
  if (!isObject(json.settings)) fail(`it needs "settings", an object`);

  const file: BrushFile = { settings: {}, warnings: [] };
  if (typeof json.description === "string") file.description = json.description;
  for (const [name, value] of Object.entries(json.settings)) {
    if (isSetting(name)) file.settings[name] = toSetting(value, (cause) => fail(`the setting "${name}" ${cause}`));
  }
  return file;
}

/** The position of a JSON error. The error's message gives it as a number, or else quotes the text around it. */
function errorPosition(text: string, message: string): number {
  const quoted = /, (?:\.\.\.)?"(.*)"(?:\.\.\.)? is not valid JSON$/s.exec(message)?.[1];
  if (quoted && text.includes(quoted)) return text.indexOf(quoted) + (quoted.length >> 1);
  return Number(/position (\d+)/.exec(message)?.[1] ?? text.length);
}

function toSetting(value: unknown, fail: (cause: string) => never): Setting {
  if (!isObject(value)) return fail(`must be an object with "base_value" and "inputs", not ${show(value)}`);
  const { base_value: base, inputs } = value;
  if (!isNumber(base)) return fail(`needs a number for "base_value", not ${show(base)}`);
  if (!isObject(inputs)) return fail(`needs an object for "inputs" ({} for none), not ${show(inputs)}`);
  const setting: Setting = { base, curves: {} };
  for (const [input, points] of Object.entries(inputs)) {
    if (!isInput(input) || (Array.isArray(points) && points.length === 0)) continue;
    const problem = validateCurve(points);
    if (problem) fail(`has a bad curve for "${input}": ${problem}`);
    setting.curves[input] = points as Curve;
  }
  return setting;
}
