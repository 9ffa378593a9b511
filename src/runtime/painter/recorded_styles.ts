// Paints a recorded stroke in the colour and width that its own program drew it with.
import type { PointerInput } from "../../input/contacts.ts";
import { show } from "../../input/errors.ts";
import type { MapFunction } from "../../plugins/kinds/mapping.ts";
import { clamp, type Color, toColor } from "../../render/color.ts";
import { MAX_LINE_WIDTH, MIN_LINE_WIDTH, recordedLine } from "./recorded_line.ts";
import type { Toolbox } from "./toolbox.ts";
import type { Tools } from "./tools.ts";

/** Which parts of a recorded style are used: all, none, or one of them. */
export type StyleChoice = boolean | "color" | "width";

/** The colour of a host whose colour has not been set. */
export const DEFAULT_COLOR: Color = Object.freeze({ r: 1, g: 0, b: 0, a: 1 });

/** The sizes that the bundled eraser takes. */
const MIN_ERASER_SIZE = 1, MAX_ERASER_SIZE = 500;

/**
 * The tools for a stroke that begins with an input, which may have a style. Older traces may use the field `style` for
 * something else, so whatever is not a colour or a width is left out.
 *
 * @param choice If it is `"auto"`, the style is used unless a brush, a mapping or a colour has been chosen.
 */
export function styledTools(
  tools: Tools,
  input: PointerInput,
  choice: StyleChoice | "auto",
  notice: (text: string) => void,
): Tools {
  if (choice === "auto") choice = isDefault(tools);
  if (!choice || !input.style) return tools;
  const { color, width, thinning } = input.style;
  if (choice !== "width" && typeof color === "string") {
    try {
      tools = { ...tools, color: toColor(color) };
    } catch {
      notice(`the recording has the colour ${show(color)}, which is not a CSS colour; the current colour is used`);
    }
  }
  if (choice === "color" || typeof width !== "number" || !(width > 0)) return tools;
  return { ...tools, toolbox: withWidth(tools.toolbox, input, width, Number.isFinite(thinning) ? thinning! : 1) };
}

function isDefault({ toolbox: { brush, params, mappings }, color }: Tools): boolean {
  return color === DEFAULT_COLOR && brush === "auto" && !Object.keys({ ...params, ...mappings }).length;
}

function withWidth(toolbox: Toolbox, input: PointerInput, width: number, thinning: number): Toolbox {
  const erases = input.kind === "pen" && input.end === "eraser";
  const size = erases ? clamp(width, MIN_ERASER_SIZE, MAX_ERASER_SIZE) : clamp(width, MIN_LINE_WIDTH, MAX_LINE_WIDTH);
  const lost = "pressure" in input && input.pressure !== undefined ? clamp(thinning) : 0;
  const mapping: MapFunction = ({ pressure }) => 1 - lost * (1 - pressure);
  return toolbox.withBrush(recordedLine, { size }).withMapping("width", { mapping });
}
