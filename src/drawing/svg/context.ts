// What the parts of the SVG reader share while they read one file.
import type { SvgDocument, SvgElement } from "./document.ts";

/** Each kind of work that a file can cause, with the most that is allowed and what to say past that. */
const LIMITS = {
  data: [16 * 2 ** 20, "it has more than 16 MB of path data; simplify its paths, or split it"],
  points: [2e6, "its shapes have more than 2 million points; simplify its paths, or split it"],
  visits: [1e6, `its "use" elements and clips repeat more than a million elements; remove some copies`],
  matching: [1e7, "its style sheets take too long to apply; save it with styles as attributes"],
} as const;

/** Counts the work that a file causes, finds elements by their ids, and gathers what is left out. */
export class ReadContext {
  readonly #spent = { data: 0, points: 0, visits: 0, matching: 0 };
  readonly #byId = new Map<string, SvgElement>();
  /** For each thing that is left out, the line where it was first met. */
  readonly leftOut: Map<string, number | undefined> = new Map();

  constructor(readonly document: SvgDocument) {
    for (const element of document.elements) {
      const { id, d = "", points = "" } = element.attributes;
      this.spend("data", d.length + points.length);
      if (id !== undefined && !this.#byId.has(id)) this.#byId.set(id, element);
    }
  }

  /** Throws once a limit is passed. */
  spend(kind: keyof typeof LIMITS, amount: number): void {
    if ((this.#spent[kind] += amount) > LIMITS[kind][0]) this.document.fail(LIMITS[kind][1]);
  }

  leaveOut(what: string, element?: SvgElement): void {
    if (!this.leftOut.has(what)) this.leftOut.set(what, element?.line);
  }

  /** The element of this file that `#id` or `url(#id)` names. */
  find(reference: string | undefined): SvgElement | undefined {
    const id = /^\s*(?:url\(\s*["']?)?#([^"')]*)/.exec(reference ?? "")?.[1].trim();
    if (id === undefined) return undefined;
    try {
      return this.#byId.get(id) ?? this.#byId.get(decodeURIComponent(id));
    } catch {
      return undefined;
    }
  }
}
