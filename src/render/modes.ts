import { RenderError } from "./errors.ts";
import * as layout from "./layout.ts";
import type { Mode } from "./marks.ts";

const CODES: Record<Mode, number> = {
  "normal": layout.MODE_NORMAL,
  "erase": layout.MODE_ERASE,
  "replace": layout.MODE_NORMAL,
  "lock-alpha": layout.MODE_LOCK_ALPHA,
  "behind": layout.MODE_BEHIND,
  "multiply": layout.MODE_MULTIPLY,
  "screen": layout.MODE_SCREEN,
  "overlay": layout.MODE_OVERLAY,
  "darken": layout.MODE_DARKEN,
  "lighten": layout.MODE_LIGHTEN,
  "difference": layout.MODE_DIFFERENCE,
  "add": layout.MODE_ADD,
  "colorize": layout.MODE_COLORIZE,
  "posterize": layout.MODE_POSTERIZE,
  "pigment": layout.MODE_PIGMENT,
  "pigment-replace": layout.MODE_PIGMENT_REPLACE,
  "pigment-lock": layout.MODE_PIGMENT_LOCK,
};
const BY_NAME = new Map(Object.entries(CODES));

/** Every mode. */
export const MODES: readonly Mode[] = Object.keys(CODES) as Mode[];

/** The number by which the back ends know a mode. */
export function modeCode(mode: Mode): number {
  const code = BY_NAME.get(mode);
  if (code === undefined) throw new RenderError(`"${mode}" is not a mode; use one of ${MODES.join(", ")}`);
  return code;
}
