// Puts together what `live SCRIPT` needs: the controls, the processes that draw, and the player.
import type { Host, HostOptions } from "../../../mod.ts";
import { pickSeed } from "../../drawing/random.ts";
import { PIXELS_PER_INCH } from "../../geometry/units.ts";
import { ScriptPlayer } from "../../live/reload/script.ts";
import type { ShownScript } from "../../live/script/actions.ts";
import { ScriptControls } from "../../live/script/controls.ts";
import type { Call } from "../command.ts";
import { seedOf } from "../settings.ts";
import { say } from "../terminal.ts";
import { ProcessDrawer } from "./drawer.ts";

/** A script that is ready to be shown. */
export interface LiveScript extends ShownScript {
  readonly player: ScriptPlayer;
  /** Stops the drawing and the exports that a closing window is waiting for. */
  giveUp(): void;
}

/** Starts to draw the script of a command line. `held` owns what this makes. */
export async function startScript(
  call: Call,
  held: AsyncDisposableStack,
  makeHost: (options: HostOptions) => Promise<Host>,
): Promise<LiveScript> {
  const seed = seedOf(call) ?? pickSeed();
  if (!call.has("seed")) say(`seed ${seed}`);
  const frame = call.text("frame");
  if (!/^\d+$/.test(frame ?? "0")) throw call.wrong("--frame takes a whole number, counting from 0");
  const settings = { seed, params: Object.fromEntries(call.pairs("param")) };
  // A resolution above the screen's was asked for with a print in mind.
  const dpi = call.positive("dpi");
  const controls = new ScriptControls(call.operands[0], settings, dpi && dpi > PIXELS_PER_INCH ? dpi : undefined);
  const drawer = held.use(new ProcessDrawer(call));
  const options = { controls, drawer, makeHost, say, frame: frame === undefined ? undefined : Number(frame) };
  const player = held.use(await ScriptPlayer.load(options));
  return {
    controls,
    player,
    export: (path) => drawer.export(controls.settings, player.frame, path, controls.dpi),
    giveUp: () => (player.stop(), void drawer.cancelExports()),
  };
}
