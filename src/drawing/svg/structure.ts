// Which elements of an SVG file are drawn, and how many times.
import { show } from "../../input/errors.ts";
import type { ReadContext } from "./context.ts";
import { MAX_DEPTH, type SvgElement } from "./document.ts";

/** The elements that only hold others. */
export const GROUPS: ReadonlySet<string> = new Set(["g", "a", "switch"]);

/** Elements that describe a drawing, and are no choice of a `switch`. */
const DESCRIPTIONS = ["title", "desc", "metadata"];
/** This many characters of attributes take about as long to read as one element. */
const CHARACTERS_PER_VISIT = 64;

/** The children that an element draws. A `switch` draws only the first that needs no extension and no other language. */
export function drawnChildren({ name, children }: SvgElement): readonly SvgElement[] {
  if (name !== "switch") return children;
  const chosen = children.find(({ name, attributes: { requiredExtensions, systemLanguage = "en" } }) =>
    !DESCRIPTIONS.includes(name) && !requiredExtensions && /\ben\b/.test(systemLanguage)
  );
  return chosen ? [chosen] : [];
}

/** Throws, before anything is drawn, if `use` elements go round in a loop or multiply past the limit. */
export function checkRepeats(context: ReadContext, top: SvgElement = context.document.root): void {
  const { fail } = context.document;
  const costs = new Map<SvgElement, number>();
  const open = new Set<SvgElement>();

  function costOf(element: SvgElement, isDrawn: boolean): number {
    const { name, attributes } = element;
    if (!isDrawn && (name === "symbol" || name === "clipPath")) return 1;
    if (costs.has(element)) return costs.get(element)!;
    if (open.has(element)) fail(`a "use" of ${show(`#${attributes.id}`)} is inside what it copies; remove it`, element);
    if (open.size >= MAX_DEPTH) fail(`its groups and copies nest more than ${MAX_DEPTH} deep; ungroup them`, element);
    open.add(element);
    let cost = 1;
    if (name !== "image") { for (const key in attributes) cost += attributes[key]!.length / CHARACTERS_PER_VISIT; }
    const target = name === "use" && context.find(attributes.href);
    if (target) cost += costOf(target, true);
    else if (GROUPS.has(name) || ["svg", "symbol", "clipPath"].includes(name)) {
      for (const child of element.children) cost += costOf(child, false);
    }
    open.delete(element);
    costs.set(element, cost);
    return cost;
  }
  context.spend("visits", costOf(top, true));
}
