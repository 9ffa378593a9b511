import type { Input } from "../../input/types.ts";
import { fullParam, type Params, type ParamSpecs, type ParamValue } from "../../plugins/params.ts";
import { RenderError } from "../../render/errors.ts";
import { difference } from "../pictures/compare.ts";
import type { Bench, Finding, Painting } from "./bench.ts";
import { extremeStrokes, firmTap, shortStroke, usualStrokes } from "./samples.ts";
import { type FakeGlobals, withFakeGlobals } from "./fake_globals.ts";

/** One thing that is asked of a brush. */
export type Rule = (bench: Bench) => Promise<Finding>;

/** Levels of 255 by which the back ends may differ. */
const BACKEND_TOLERANCE = 2;
/** Ink that changes more than this with the rate is worth a note. */
const RATE_RATIO = 1.25;

const ok = (text: string): Finding => ({ verdict: "ok", text });
const note = (text: string): Finding => ({ verdict: "note", text });
const fault = (text: string): Finding => ({ verdict: "fault", text });

/** Every rule, by its name, in the order that they run. */
export const RULES: Readonly<Record<string, Rule>> = { seed, backends, axes, params, tap, rate, speed };

async function seed(bench: Bench): Promise<Finding> {
  const paint = (globals: FakeGlobals) => bench.paint(usualStrokes(), {}, (run) => withFakeGlobals(globals, run));
  const first = await paint({ clock: 0, seed: 0 });
  const differsIn = async (globals: FakeGlobals) =>
    difference(first.image, (await paint(globals)).image, 0).largest > 0;
  if (first.errors.length) return fault(first.errors[0]);
  if (!await differsIn({ clock: 1, seed: 1 })) {
    return first.ink ? ok("the same seed gives the same pixels") : note("it leaves no ink to compare");
  }
  if (await differsIn({ clock: 0, seed: 0 })) {
    return fault(
      "the same seed gives other pixels: it keeps or reads something outside; keep state in begin or memory",
    );
  }
  return await differsIn({ clock: 1, seed: 0 })
    ? fault("the same seed gives other pixels: it reads the clock; use sample.t")
    : fault("the same seed gives other pixels: it calls Math.random; use the random that begin is given");
}

async function backends(bench: Bench): Promise<Finding> {
  const paint = (backend: "cpu" | "webgpu") =>
    bench.paint(usualStrokes(), { backend }, (run) => withFakeGlobals({ clock: 0, seed: 0 }, run));
  let gpu: Painting;
  try {
    gpu = await paint("webgpu");
  } catch (error) {
    if (error instanceof RenderError) return { verdict: "skipped", text: error.message };
    throw error;
  }
  const { pixels, largest } = difference((await paint("cpu")).image, gpu.image, BACKEND_TOLERANCE);
  return pixels.length
    ? fault(`cpu and webgpu differ in ${pixels.length} pixels, by up to ${largest} of 255`)
    : ok(`cpu and webgpu agree within ${largest} of 255`);
}

async function axes(bench: Bench): Promise<Finding> {
  const strokes = extremeStrokes();
  for (const [name, inputs] of strokes) {
    const error = await errorFrom(bench, inputs);
    if (error) return fault(`with ${name}: ${error}`);
  }
  return ok(`its marks are finite at ${strokes.length} extremes of the pen`);
}

async function params(bench: Bench): Promise<Finding> {
  const settings = extremeSettings(bench.params);
  for (const [name, value] of settings) {
    const error = await errorFrom(bench, shortStroke(), { [name]: value });
    if (error) return fault(`with ${name}=${value}: ${error}`);
  }
  return ok(settings.length ? `its marks are finite at ${settings.length} extremes of its params` : "none has a range");
}

async function tap(bench: Bench): Promise<Finding> {
  const { ink } = await bench.paint(firmTap());
  return ink ? ok(`a tap leaves ${amount(ink)} px² of ink`) : note("a tap leaves nothing, so it cannot dot an i");
}

async function rate(bench: Bench): Promise<Finding> {
  const [slow, fast] = [await bench.paint(usualStrokes(60)), await bench.paint(usualStrokes(240))];
  if (!slow.ink || !fast.ink) return note(`it leaves no ink at ${slow.ink ? 240 : 60} Hz`);
  const ratio = fast.ink / slow.ink;
  const text = `240 Hz leaves ${ratio.toFixed(2)} times the ink of 60 Hz`;
  return Math.max(ratio, 1 / ratio) > RATE_RATIO ? note(`${text}; "spacing" makes ink follow distance`) : ok(text);
}

async function speed(bench: Bench): Promise<Finding> {
  const inputs = usualStrokes();
  await using counter = await bench.open({ vectors: true });
  await counter.play(inputs);
  const marks = counter.marks().reduce((sum, stroke) => sum + stroke.marks.length, 0);

  await using host = await bench.open();
  const start = performance.now();
  await host.play(inputs);
  await host.flush();
  const took = performance.now() - start;
  const lead = inputs.at(-1)!.t / took;
  const text = `${amount(marks / took * 1000)} marks a second, ${amount(lead)} times as fast as the pen`;
  return lead < 1 ? note(text) : ok(text);
}

/** The host refuses a mark that is not finite, as an error of its brush. */
async function errorFrom(bench: Bench, inputs: Input[], params?: Params): Promise<string | undefined> {
  await using host = await bench.open({}, params);
  await host.play(inputs);
  await host.settle();
  return host.errors[0]?.message;
}

function extremeSettings(specs: ParamSpecs): [name: string, value: ParamValue][] {
  return Object.entries(specs).flatMap(([name, spec]) => {
    const { default: usual, min, max, choices = [] } = fullParam(spec);
    const values = typeof usual === "boolean" ? [!usual] : [min, max, ...choices];
    return values.filter((value) => value !== undefined && value !== usual).map((value) =>
      [name, value] as [string, ParamValue]
    );
  });
}

function amount(value: number): string {
  return value.toLocaleString("en", { maximumSignificantDigits: 2 });
}
