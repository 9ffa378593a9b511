// Matches CSS selectors, which css-what has parsed, against elements.
import type { AttributeSelector, Selector } from "css-what";
import type { ReadContext } from "./context.ts";
import type { SvgElement } from "./document.ts";

const ATTRIBUTE_TESTS: Record<string, (actual: string, wanted: string) => boolean> = {
  exists: () => true,
  equals: (actual, wanted) => actual === wanted,
  element: (actual, wanted) => actual.split(/\s+/).includes(wanted),
  hyphen: (actual, wanted) => `${actual}-`.startsWith(`${wanted}-`),
  start: (actual, wanted) => actual.startsWith(wanted),
  end: (actual, wanted) => actual.endsWith(wanted),
  any: (actual, wanted) => actual.includes(wanted),
};

/** States that a still picture is never in. */
const NEVER = /^(hover|active|focus(-\w+)?|visited|target)$/;

/** How strongly a selector wins over others: ids first, then classes and attributes, then element names. */
export function specificityOf(selector: readonly Selector[]): number {
  return selector.reduce((sum, part) => {
    if (part.type === "tag") return sum + 1;
    if (part.type === "attribute") return sum + (isShorthand(part, "id") ? 1e6 : 1e3);
    if (part.type !== "pseudo" || part.name === "where") return sum;
    return sum +
      (Array.isArray(part.data) ? part.data.reduce((most, one) => Math.max(most, specificityOf(one)), 0) : 1e3);
  }, 0);
}

/** Whether a part was written as `#name` or `.name`. */
export function isShorthand(part: AttributeSelector, attribute: "id" | "class"): boolean {
  return part.name === attribute && part.ignoreCase === "quirks";
}

/** Whether an element matches the parts of a selector up to and including `last`. */
export function matches(
  element: SvgElement | undefined,
  selector: readonly Selector[],
  context: ReadContext,
  last: number = selector.length - 1,
): boolean {
  if (!element) return false;
  const before = ({ parent, index }: SvgElement) => parent?.children[index - 1];
  for (let at = last; at >= 0; at--) {
    context.spend("matching", 1);
    const part = selector[at];
    if (part.type === "child") return matches(element.parent, selector, context, at - 1);
    if (part.type === "adjacent") return matches(before(element), selector, context, at - 1);
    if (part.type === "descendant" || part.type === "sibling") {
      const next = part.type === "sibling" ? before : ({ parent }: SvgElement) => parent;
      for (let other = next(element); other; other = next(other)) {
        if (matches(other, selector, context, at - 1)) return true;
      }
      return false;
    }
    if (!matchesPart(element, part, context)) return false;
  }
  return true;
}

function matchesPart(element: SvgElement, part: Selector, context: ReadContext): boolean {
  if (part.type === "tag") return element.name === part.name;
  if (part.type === "attribute") {
    const actual = element.attributes[part.name];
    if (actual === undefined) return false;
    context.spend("matching", actual.length / 8);
    return ATTRIBUTE_TESTS[part.action]?.(actual, part.value) ?? false;
  }
  if (part.type !== "pseudo") return part.type === "universal";

  const { name, data } = part;
  if (Array.isArray(data) && ["not", "is", "where"].includes(name)) {
    return data.some((inner) => matches(element, inner, context)) !== (name === "not");
  }
  if (name === "root") return !element.parent;
  if (name === "first-child") return element.index === 0;
  if (name === "last-child") return element === (element.parent?.children.at(-1) ?? element);
  const isNth = name === "nth-child" ? isAtPlace(element.index + 1, String(data)) : undefined;
  if (isNth === undefined && !NEVER.test(name)) context.leaveOut("style rules with uncommon pseudo-classes");
  return isNth ?? false;
}

/** Whether a place from 1 is one of those that a formula such as `2n+1` gives; `undefined` if that is no formula. */
function isAtPlace(place: number, text: string): boolean | undefined {
  const formula = text.replace(/\s/g, "").replace(/^odd$/, "2n+1").replace(/^even$/, "2n");
  const [whole, sign, factor, offset = "0"] = /^(?:([+-]?)(\d*)n)?([+-]?\d+)?$/.exec(formula) ?? [];
  if (!whole) return undefined;
  const step = factor === undefined ? 0 : Number(sign + (factor || "1"));
  const count = (place - Number(offset)) / step;
  return step === 0 ? place === Number(offset) : Number.isInteger(count) && count >= 0;
}
