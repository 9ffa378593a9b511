import type { Input } from "../../input/types.ts";
import { fullParam, type Params, type ParamSpecs, type ParamValue } from "../../plugins/params.ts";
import type { Kind } from "../../plugins/plugin.ts";
import { RenderError } from "../../render/errors.ts";
import { difference } from "../pictures/compare.ts";
import type { Bench, Finding, Painting } from "./bench.ts";
import { extremeStrokes, firmTap, otherInputs, shortStroke, usualStrokes } from "./samples.ts";
import { type FakeGlobals, withFakeGlobals } from "./fake_globals.ts";

/** One thing that is asked of a plugin. */
export type Rule = (bench: Bench) => Promise<Finding>;

/** Levels of 255 by which the back ends may differ. */
const BACKEND_TOLERANCE = 2;
/** Ink that changes more than this with the rate is worth a note. */
const RATE_RATIO = 1.25;

const ok = (text: string): Finding => ({ verdict: "ok", text });
const note = (text: string): Finding => ({ verdict: "note", text });
const fault = (text: string): Finding => ({ verdict: "fault", text });

/** The rules for each kind of plugin, by name, in the order that they run. */
export const RULES: Readonly<Record<Kind, Readonly<Record<string, Rule>>>> = {
  brush: { seed, backends, axes, params, tap, rate, speed, hooks, slips: mistakes },
  mapping: { seed, axes, params, slips: mistakes },
  filter: { seed, axes, inputs, params, slips: mistakes },
  gesture: { axes, inputs, params, slips: mistakes },
  format: { slips: mistakes },
};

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
  return ok(`nothing fails at ${strokes.length} extremes of the pen`);
}

async function inputs(bench: Bench): Promise<Finding> {
  const samples = otherInputs();
  for (const [name, inputs] of samples) {
    const error = await errorFrom(bench, inputs);
    if (error) return fault(`with ${name}: ${error}`);
  }
  return ok(`nothing fails with ${samples.length} runs of fingers, wheels and keys`);
}

async function params(bench: Bench): Promise<Finding> {
  const settings = extremeSettings(bench.params);
  for (const [name, value] of settings) {
    const error = await errorFrom(bench, shortStroke(), { [name]: value });
    if (error) return fault(`with ${name}=${value}: ${error}`);
  }
  return ok(settings.length ? `nothing fails at ${settings.length} extremes of its params` : "none has a range");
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
  // A brush that works only with `out.pixels` has no marks to count.
  const rate = marks ? `${amount(marks / took * 1000)} marks a second, ` : "";
  const text = `${rate}${amount(lead)} times as fast as the pen`;
  return lead < 1 ? note(text) : ok(text);
}

/** Looks at the picture after every input, as a window does, and lets paint settle by the clock. */
async function hooks(bench: Bench): Promise<Finding> {
  const inputs = usualStrokes(60);
  const paint = async (looks: boolean) => {
    await using host = await bench.open();
    let settlesFor = 0;
    withFakeGlobals({ clock: 0, seed: 0 }, () => {
      for (const input of inputs) {
        host.send(input);
        if (looks) host.readPixels({ x: 0, y: 0, width: 1, height: 1 });
      }
      host.advanceTo(host.now + 100);
      const lifted = host.now;
      while (host.nextTimer < Infinity) host.advanceTo(host.nextTimer);
      settlesFor = host.now - lifted;
    });
    return { image: await host.grab(), error: host.errors[0]?.message, settlesFor };
  };
  const [unseen, seen] = [await paint(false), await paint(true)];
  if (seen.error) return fault(seen.error);
  const differs = ({ image }: typeof seen) => difference(unseen.image, image, 0).largest > 0;
  // A brush that differs from itself has already failed the rule `seed`.
  if (differs(seen) && !differs(await paint(false))) {
    return fault("its tail() changes the finished stroke; it must only read the stroke's state, or work on a copy");
  }
  const settling = seen.settlesFor ? `, and its paint settles in ${amount(seen.settlesFor / 1000)} s` : "";
  return ok(`looking at an open stroke does not change it${settling}`);
}

/** Reports the notices that the other rules have met. */
async function mistakes(bench: Bench): Promise<Finding> {
  await bench.paint(shortStroke());
  // Each host describes a mistake with the first value that it met.
  const byWords = new Map([...bench.notices].reverse().map((text) => [text.replace(/-?[\d.e]*\d/g, ""), text]));
  return byWords.size ? note([...byWords.values()].reverse().join(". ")) : ok("none was found");
}

/** The host refuses a mark that is not finite, as an error of its brush. */
async function errorFrom(bench: Bench, inputs: Input[], params?: Params): Promise<string | undefined> {
  await using host = await bench.open({}, params);
  await host.play(inputs);
  // Timers that the last input set must run too.
  host.advanceTo(host.now + 1000);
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
