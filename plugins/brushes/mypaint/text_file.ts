// Reads the brush files of MyPaint before 1.0, which have one setting on each line.
import { show, toHsv } from "nibhost/plugin";
import { isNumber, validateCurve } from "./curves.ts";
import { type BrushFile, type Curve, isInput, isSetting, type Setting } from "./settings.ts";

const STRINGS = ["comment", "description", "notes", "group", "parent_brush_name"];

/** Old names, with the new one and the factor on its values. */
const RENAMED = new Map<string, [name: string, factor: number]>([
  ["color_hue", ["change_color_h", 64 / 360]],
  ["color_saturation", ["change_color_hsv_s", 0.5]],
  ["color_value", ["change_color_v", 0.5]],
  ["change_color_s", ["change_color_hsv_s", 1]],
  ["speed_slowness", ["speed1_slowness", 1]],
  ["stroke_treshold", ["stroke_threshold", 1]],
]);
const DROPPED_FROM_VERSION_1 = ["speed", "painting_time", "change_radius"];

class BadLineError extends Error {}

/** Reads version 1 or 2. A bad line is skipped with a warning. */
export function parseText(text: string, fail: (cause: string) => never): BrushFile {
  const lines = text.split(/\r\n?|\n/).flatMap((line, index) => {
    const [, name, value] = /^([^#\s]\S*)\s*(.*)$/.exec(line.trim()) ?? [];
    return name ? [{ name, value, number: index + 1 }] : [];
  });
  const version = lines.find(({ name }) => name === "version")?.value ?? "1";
  if (version !== "1" && version !== "2") fail(`its version is ${show(version)}, and as text only 1 and 2 are known`);

  const file: BrushFile = { settings: { anti_aliasing: { base: 0, curves: {} } }, warnings: [] };
  let good = 0;
  for (const { name, value, number } of lines.filter(({ name }) => name !== "version")) {
    try {
      readLine(file, name, value, version === "1");
      good++;
    } catch (error) {
      if (!(error instanceof BadLineError)) throw error;
      file.warnings.push(`line ${number}, the setting ${show(name)}, ${error.message}`);
    }
  }
  if (!good) fail(`it has no setting that can be read${file.warnings.length ? `: ${file.warnings[0]}` : ""}`);
  return file;
}

function readLine(file: BrushFile, name: string, value: string, isVersion1: boolean): void {
  if (name === "description") file.description = value.replace(/(%[\da-f]{2})+/gi, decodePercent);
  if (STRINGS.includes(name) || (isVersion1 && DROPPED_FROM_VERSION_1.includes(name))) return;
  if (name === "adapt_color_from_image") {
    if (value !== "0.0") throw new BadLineError("is no longer supported");
  } else if (isVersion1 && name === "color") {
    const [r, g, b, ...more] = numbers(value).map((part) => part / 255);
    if (b === undefined || more.length) throw new BadLineError("needs three numbers");
    const { h, s, v } = toHsv({ r, g, b, a: 1 });
    Object.assign(file.settings, {
      color_h: constantSetting(h / 360),
      color_s: constantSetting(s),
      color_v: constantSetting(v),
    });
  } else {
    const [current, factor] = RENAMED.get(name) ?? [name, 1];
    if (!isSetting(current)) throw new BadLineError("is unknown");
    file.settings[current] = readSetting(value, factor, isVersion1);
  }
}

function readSetting(value: string, factor: number, isVersion1: boolean): Setting {
  const [base, ...parts] = value.split("|");
  if (numbers(base).length !== 1) throw new BadLineError("needs one number for its base value");
  const setting = constantSetting(numbers(base)[0] * factor);
  for (const part of parts) {
    const [, input = "", list = ""] = /^\s*(\S+)(.*)$/.exec(part) ?? [];
    const values = numbers(isVersion1 ? list : list.replace(/[(),]/g, " "));
    let points: Curve = values.flatMap((x, i) => i % 2 ? [] : [[x, values[i + 1] * factor]]);
    if (isVersion1) {
      const end = points.findIndex(([x]) => x === 0);
      points = [[0, 0], ...points.slice(0, end < 0 ? undefined : end)];
    }
    if (!isInput(input) || points.length === (isVersion1 ? 1 : 0)) continue;
    const problem = validateCurve(points);
    if (problem) throw new BadLineError(`has a bad curve for "${input}": ${problem}`);
    setting.curves[input] = points;
  }
  return setting;
}

function constantSetting(base: number): Setting {
  return { base, curves: {} };
}

function numbers(text: string): number[] {
  return text.split(/\s+/).filter(Boolean).map((word) => {
    if (!isNumber(Number(word))) throw new BadLineError(`has ${show(word)} where a number belongs`);
    return Number(word);
  });
}

function decodePercent(escapes: string): string {
  return new TextDecoder().decode(Uint8Array.from(escapes.split("%").slice(1), (hex) => parseInt(hex, 16)));
}
