import type { XmlElement } from "../_xml.ts";

/** One coordinate on the canvas, as the sum of some channels' readings, each with its factor, and an offset. */
interface Formula {
  terms: [channel: string, factor: number][];
  offset: number;
}

/** How a trace's readings become X and Y on the canvas. A coordinate with no formula is left as it is. */
export type CanvasTransform = Partial<Record<string, Formula>>;

/**
 * Reads a `canvasTransform`, whose first mapping leads to the canvas and whose second leads back. It returns
 * `undefined` if neither is made of affine and identity mappings.
 *
 * @param channels The names of the trace's channels, in order.
 * @param follow Returns the mapping that another refers to.
 */
export function readTransform(
  element: XmlElement,
  channels: readonly string[],
  follow: (mapping: XmlElement) => XmlElement,
): CanvasTransform | undefined {
  const [forward, backward] = element.children.filter(({ name }) => name === "mapping");
  if (!forward) return {};
  const inverse = backward && readMapping(backward, ["X", "Y"], follow);
  return readMapping(forward, channels, follow) ?? (inverse && invert(inverse));
}

function readMapping(
  element: XmlElement,
  channels: readonly string[],
  follow: (mapping: XmlElement) => XmlElement,
  isPart = false,
): CanvasTransform | undefined {
  const { attributes: { type }, children } = follow(element);
  const bound = (role: string) => {
    const binds = children.filter(({ name, attributes }) => name === "bind" && attributes[role]);
    binds.sort((a, b) => Number(a.attributes.column ?? 0) - Number(b.attributes.column ?? 0));
    return binds.length ? binds.map(({ attributes }) => attributes[role]!.toUpperCase()) : undefined;
  };
  const [sources = channels, targets = ["X", "Y"]] = [bound("source"), bound("target")];
  if (!targets.includes("X") && !targets.includes("Y")) return {};
  if (type === "identity") {
    const pairs = bound("source") && bound("target") ? targets : [];
    return Object.fromEntries(pairs.map((target, index) => [target, { terms: [[sources[index], 1]], offset: 0 }]));
  }
  if (type === "product" && !isPart) {
    const parts = children.filter(({ name }) => name === "mapping").map((part) =>
      readMapping(part, channels, follow, true)
    );
    return parts.includes(undefined) ? undefined : Object.assign({}, ...parts);
  }

  const text = children.find(({ name }) => name === "affine" || name === "matrix")?.text ?? "";
  const rows = text.split(",").map((row) => row.trim()).filter(Boolean).map((row) => row.split(/\s+/).map(Number));
  const isWhole = rows.length >= targets.length && rows.every((row) => row.length > 1 && row.every(Number.isFinite));
  if (type !== "affine" || !isWhole) return undefined;
  return Object.fromEntries(targets.map((target, index) => {
    const terms = rows[index].slice(0, -1).map((factor, column) => [sources[column], factor]);
    return [target, { terms: terms.filter(([channel, factor]) => channel && factor), offset: rows[index].at(-1) }];
  })) as CanvasTransform;
}

function invert({ X = identity("X"), Y = identity("Y") }: CanvasTransform): CanvasTransform | undefined {
  const factor = ({ terms }: Formula, channel: string) => terms.find(([name]) => name === channel)?.[1] ?? 0;
  const [a, b, c, d] = [factor(X, "X"), factor(X, "Y"), factor(Y, "X"), factor(Y, "Y")];
  const determinant = a * d - b * c;
  if (!determinant) return undefined;
  const formula = (ofX: number, ofY: number): Formula => ({
    terms: [["X", ofX / determinant], ["Y", ofY / determinant]],
    offset: -(ofX * X.offset + ofY * Y.offset) / determinant,
  });
  return { X: formula(d, -b), Y: formula(-c, a) };
}

function identity(channel: string): Formula {
  return { terms: [[channel, 1]], offset: 0 };
}
