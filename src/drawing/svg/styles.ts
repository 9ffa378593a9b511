// Works out each element's style from its attributes, the file's style sheets and its ancestors.
import { isTraversal, parse as parseSelectors, type Selector } from "css-what";
import type { ReadContext } from "./context.ts";
import type { SvgElement } from "./document.ts";
import { isShorthand, matches, specificityOf } from "./selectors.ts";

/** The properties that the reader uses. Each may also be written as an attribute. */
const PROPERTIES = new Set(
  `fill fill-opacity fill-rule stroke stroke-opacity stroke-width stroke-dasharray color opacity display visibility
  stop-color stop-opacity clip-path clip-rule mask filter marker marker-start marker-mid marker-end overflow transform
  transform-origin transform-box vector-effect mix-blend-mode font-size`.split(/\s+/),
);
const MAX_SELECTOR_LENGTH = 1000;
const MAX_VALUE_LENGTH = 2000;
const MAX_VARIABLE_DEPTH = 8;

interface Declaration {
  name: string;
  value: string;
  isImportant: boolean;
}

interface Rule {
  selector: Selector[];
  declarations: Declaration[];
  specificity: number;
  order: number;
}

/** An element's style in one place. What a `use` brings in inherits from the `use`, and not from its own parent. */
export class Style {
  readonly #declared: ReadonlyMap<string, string>;
  /** The inherited properties that its children have asked for. */
  #forChildren: Map<string, string | undefined> | undefined;

  constructor(declared: ReadonlyMap<string, string>, readonly parent?: Style) {
    this.#declared = declared;
  }

  /** A property that is not inherited, such as `opacity`. */
  own(name: string): string | undefined {
    const value = this.#declared.get(name);
    return value === "inherit" ? this.parent?.own(name) : value && this.#withVariables(value);
  }

  /** An inherited property. As in CSS, a value that is not valid is passed over. Give each name the same test. */
  inherited(name: string, isValid: (value: string) => boolean = () => true): string | undefined {
    const declared = this.#declared.get(name);
    const value = declared === undefined || declared === "inherit" ? undefined : this.#withVariables(declared);
    if (value !== undefined && isValid(value)) return value;
    const { parent } = this;
    if (!parent) return undefined;
    parent.#forChildren ??= new Map();
    if (!parent.#forChildren.has(name)) parent.#forChildren.set(name, parent.inherited(name, isValid));
    return parent.#forChildren.get(name);
  }

  #withVariables(value: string): string {
    for (let depth = 0; depth < MAX_VARIABLE_DEPTH && value.startsWith("var("); depth++) {
      const [, name, fallback = ""] = /^var\(\s*(--[\w-]+)\s*(?:,(.*))?\)$/s.exec(value) ?? [];
      value = this.#variable(name) ?? fallback.trim();
    }
    return value;
  }

  #variable(name: string): string | undefined {
    return this.#declared.get(name) ?? (this.parent && this.parent.#variable(name));
  }
}

/** The style sheets of one file. */
export class StyleSheets {
  /** By what an element must have to match: `#id`, `.class`, its name, or `*` for anything. */
  readonly #rules = new Map<string, Rule[]>();
  readonly #declared = new Map<SvgElement, Map<string, string>>();
  #count = 0;

  constructor(readonly context: ReadContext) {
    if (context.document.hasExternalStyles) context.leaveOut("style sheets in other files");
    for (const element of context.document.elements) if (element.name === "style") this.#read(element);
  }

  styleOf(element: SvgElement, parent: Style | undefined): Style {
    if (!this.#declared.has(element)) this.#declared.set(element, this.#cascade(element));
    return new Style(this.#declared.get(element)!, parent);
  }

  /** The style of an element where it stands in the file, as a gradient's stops have. */
  styleInPlace(element: SvgElement): Style {
    this.context.spend("visits", 1);
    return this.styleOf(element, element.parent && this.styleInPlace(element.parent));
  }

  #cascade(element: SvgElement): Map<string, string> {
    const { attributes } = element;
    const declared = new Map<string, string>();
    for (const name in attributes) {
      const value = PROPERTIES.has(name) && attributes[name]!.trim();
      if (value && value.length <= MAX_VALUE_LENGTH) declared.set(name, value);
    }
    const classes = new Set(attributes.class?.split(/\s+/).map((name) => `.${name}`));
    const rules = ["*", element.name, `#${attributes.id}`, ...classes].flatMap((key) => this.#rules.get(key) ?? [])
      .filter(({ selector }) => matches(element, selector, this.context))
      .sort((a, b) => a.specificity - b.specificity || a.order - b.order);
    for (const { declarations } of rules) this.context.spend("matching", declarations.length);
    const all = [...rules.flatMap((rule) => rule.declarations), ...declarationsIn(attributes.style ?? "")];
    for (const { name, value, isImportant } of all) if (!isImportant) declared.set(name, value);
    for (const { name, value, isImportant } of all) if (isImportant) declared.set(name, value);
    return declared;
  }

  /** A block inside an at-rule is skipped, unless the at-rule is a `@media` or a `@layer` that always holds. */
  #read(sheet: SvgElement): void {
    const skipping = [false];
    let prelude = "";
    const pieces = withoutComments(sheet.text).split(/([{}])/);
    for (let at = 0; at < pieces.length; at += 2) {
      const [text, brace] = [pieces[at], pieces[at + 1]];
      if (text.includes("@import")) this.context.leaveOut("style sheets in other files", sheet);
      if (brace === "{") {
        prelude = text.slice(text.lastIndexOf(";") + 1).trim();
        const isAtRule = prelude.startsWith("@");
        skipping.push(skipping.at(-1)! || (isAtRule && !/^@(layer\b|media\s+(all|screen)$)/.test(prelude)));
        if (isAtRule) prelude = "";
      } else if (brace === "}" && skipping.length > 1) {
        if (!skipping.pop() && prelude) this.#add(prelude, declarationsIn(text));
        prelude = "";
      }
    }
  }

  #add(list: string, declarations: Declaration[]): void {
    if (declarations.length === 0) return;
    for (const selector of selectorsIn(list)) {
      this.context.spend("matching", 20);
      const key = keyOf(selector);
      if (!this.#rules.has(key)) this.#rules.set(key, []);
      this.#rules.get(key)!.push({
        selector,
        declarations,
        specificity: specificityOf(selector),
        order: this.#count++,
      });
    }
  }
}

/** As in CSS, a rule whose selector cannot be read is skipped. */
function selectorsIn(list: string): Selector[][] {
  try {
    return parseSelectors(list).filter((selector) => selector.length <= MAX_SELECTOR_LENGTH && nestingOf(selector) < 9);
  } catch {
    return [];
  }
}

function nestingOf(selector: Selector[]): number {
  const inner = selector.flatMap((part) => part.type === "pseudo" && Array.isArray(part.data) ? part.data : []);
  return inner.reduce((most, one) => Math.max(most, 1 + nestingOf(one)), 0);
}

function keyOf(selector: Selector[]): string {
  for (let at = selector.length - 1; at >= 0 && !isTraversal(selector[at]); at--) {
    const part = selector[at];
    if (part.type === "tag") return part.name;
    if (part.type === "attribute" && isShorthand(part, "id")) return `#${part.value}`;
    if (part.type === "attribute" && isShorthand(part, "class")) return `.${part.value}`;
  }
  return "*";
}

function declarationsIn(text: string): Declaration[] {
  return withoutComments(text).split(";").flatMap((declaration) => {
    const colon = declaration.indexOf(":");
    const written = declaration.slice(0, Math.max(colon, 0)).trim();
    const name = written.startsWith("--") ? written : written.toLowerCase();
    if (!(PROPERTIES.has(name) || name.startsWith("--")) || declaration.length > MAX_VALUE_LENGTH) return [];
    const [value, priority] = declaration.slice(colon + 1).split("!").map((part) => part.trim());
    return value ? [{ name, value, isImportant: priority?.toLowerCase() === "important" }] : [];
  });
}

function withoutComments(css: string): string {
  return css.replace(/\/\*[^]*?(\*\/|$)/g, "");
}
