import type { Shell } from "./shell.ts";
import type { Surface } from "./surface.ts";

/** A surface, and a position within it. */
export interface Aim {
  surface: Surface;
  x: number;
  y: number;
}

/** The surface that gets input at a position on the screen. One that a button is held on keeps it wherever it goes. */
export function aimAt(shell: Shell, { x, y }: { x: number; y: number }, grabbing?: Surface): Aim | undefined {
  const aims = shell.surfaces.map((placed) => ({ surface: placed.surface, x: x - placed.x, y: y - placed.y }));
  return aims.find(({ surface }) => surface === grabbing) ??
    aims.findLast((aim) => aim.surface.takesInput(aim.x, aim.y));
}
