// The brush files of MyPaint before 1.0: a setting a line.
import { show, toHsv } from "nibhost/plugin";
import { curveFault, isNumber } from "./curves.ts";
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

class BadLine extends Error {}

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
      if (!(error instanceof BadLine)) throw error;
      file.warnings.push(`line ${number}, the setting ${show(name)}, ${error.message}`);
    }
  }
  if (!good) fail(`it has no setting that can be read${file.warnings.length ? `: ${file.warnings[0]}` : ""}`);
  return file;
}

function readLine(file: BrushFile, name: string, value: string, first: boolean): void {
  if (name === "description") file.description = value.replace(/(%[\da-f]{2})+/gi, decodePercent);
  if (STRINGS.includes(name) || (first && DROPPED_FROM_VERSION_1.includes(name))) return;
  if (name === "adapt_color_from_image") {
    if (value !== "0.0") throw new BadLine("is no longer supported");
  } else if (first && name === "color") {
    const [r, g, b, ...more] = numbers(value).map((part) => part / 255);
    if (b === undefined || more.length) throw new BadLine("needs three numbers");
    const { h, s, v } = toHsv({ r, g, b, a: 1 });
    Object.assign(file.settings, { color_h: flat(h / 360), color_s: flat(s), color_v: flat(v) });
  } else {
    const [current, factor] = RENAMED.get(name) ?? [name, 1];
    if (!isSetting(current)) throw new BadLine("is unknown");
    file.settings[current] = readSetting(value, factor, first);
  }
}

function readSetting(value: string, factor: number, first: boolean): Setting {
  const [base, ...parts] = value.split("|");
  if (numbers(base).length !== 1) throw new BadLine("needs one number for its base value");
  const setting = flat(numbers(base)[0] * factor);
  for (const part of parts) {
    const [, input = "", list = ""] = /^\s*(\S+)(.*)$/.exec(part) ?? [];
    const values = numbers(first ? list : list.replace(/[(),]/g, " "));
    let points: Curve = values.flatMap((x, i) => i % 2 ? [] : [[x, values[i + 1] * factor]]);
    if (first) {
      const end = points.findIndex(([x]) => x === 0);
      points = [[0, 0], ...points.slice(0, end < 0 ? undefined : end)];
    }
    if (!isInput(input) || points.length === (first ? 1 : 0)) continue;
    const fault = curveFault(points);
    if (fault) throw new BadLine(`has a bad curve for "${input}": ${fault}`);
    setting.curves[input] = points;
  }
  return setting;
}

function flat(base: number): Setting {
  return { base, curves: {} };
}

function numbers(text: string): number[] {
  return text.split(/\s+/).filter(Boolean).map((word) => {
    if (!isNumber(Number(word))) throw new BadLine(`has ${show(word)} where a number belongs`);
    return Number(word);
  });
}

function decodePercent(escapes: string): string {
  return new TextDecoder().decode(Uint8Array.from(escapes.split("%").slice(1), (hex) => parseInt(hex, 16)));
}
