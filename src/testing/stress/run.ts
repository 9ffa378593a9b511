import { wrapDegrees } from "../../input/angles.ts";
import { placeInput } from "../../input/fit.ts";
import type { Input, PenInput, Trace } from "../../input/types.ts";
import { messageOf } from "../../plugins/errors.ts";
import type { Params } from "../../plugins/params.ts";
import type { Image } from "../../render/image.ts";
import { describeFeature, type Feature, FEATURES, featuresOf } from "../drivers/features.ts";
import { ProgramError } from "../drivers/program_error.ts";
import { inkOf } from "../pictures/ink.ts";
import { type Area, boundsOf, crop, describePlace } from "../pictures/places.ts";
import { type FaultRule, PLAIN_RULE, RULES } from "./faults.ts";
import { type Drawing, judge } from "./judge.ts";
import { cleanScene, middleOf } from "./scene.ts";
import type { Stressed, Subject } from "./subjects.ts";

/** A fault, ready to be put into a trace. */
export interface Fault {
  name: string;
  help: string;
  spoil(trace: Trace, params?: Params): Promise<Trace>;
}

/** What became of one fault. */
export interface Trial {
  fault: Fault;
  verdict: "passed" | "failed" | "not carried";
  /** Why, in a phrase. */
  reason: string;
  advice: string;
  /** What the program wrote meanwhile. */
  output: string;
  pictures?: { clean: Image; faulty: Image; difference: Image };
}

/** One play, and what came of it. */
interface Play extends Drawing {
  output: string;
  errors: string[];
}

/** Where the strokes go, and what gets there. */
interface Stage {
  area: Area;
  carries: readonly Feature[];
}

/** How far the control is moved, in pixels. */
const NUDGE = 0.3;
/** Pixels around the area that are watched too. */
const MARGIN = 12;

/** Plays clean strokes into a subject, and then the same with each fault, and gives each trial as it ends. */
export async function* stress(subject: Subject, faults: readonly Fault[], area?: Area): AsyncGenerator<Trial> {
  let stage: Stage, scene: Input[], clean: Play;
  {
    await using surface = await subject.open();
    stage = { area: boundsOf(surface, area ?? middleOf(surface)), carries: surface.carries ?? FEATURES };
    scene = cleanScene(stage.area);
    clean = await play(surface, stage, scene);
  }
  if (!clean.ink.some(Boolean)) {
    const cause = clean.errors[0] ?? "say where it can be drawn on with --area";
    throw new ProgramError(`Clean strokes left no ink ${describePlace(stage.area)}: ${cause}`, clean.output);
  }
  const playAfresh = async (inputs: readonly Input[], isControl = false) => {
    await using surface = await subject.open(isControl);
    return await play(surface, stage, inputs);
  };
  const nudged = scene.map((input, i) => placeInput(input, { scale: 1, dx: NUDGE * Math.sin(i), dy: NUDGE }, 0));
  const control = await playAfresh(nudged, true);

  for (const fault of faults) {
    const rule = Object.hasOwn(RULES, fault.name) ? RULES[fault.name] : PLAIN_RULE;
    const trial = { fault, advice: rule.advice, output: "" };
    const { inputs } = await fault.spoil({ ...stage.area, inputs: turned(scene, rule) }, rule.params);
    const lacking = needsOf(rule, scene, inputs).find((feature) => !stage.carries.includes(feature));
    if (lacking) {
      yield { ...trial, verdict: "not carried", reason: `this driver cannot carry ${describeFeature(lacking)}` };
      continue;
    }
    try {
      const faulty = await playAfresh(inputs);
      const { complaints, difference } = judge(clean, control, faulty, rule);
      complaints.unshift(
        ...faulty.errors.filter((error) => !clean.errors.includes(error)).map((error) => `it threw: ${error}`),
      );
      yield {
        ...trial,
        verdict: complaints.length ? "failed" : "passed",
        reason: complaints.join("; ") ||
          `the ink is as it should be${
            rule.anyWidth ? " (any width will do)" : rule.gaps ? " (small gaps will do)" : ""
          }`,
        output: faulty.output,
        pictures: { clean: clean.picture, faulty: faulty.picture, difference },
      };
    } catch (error) {
      if (!(error instanceof ProgramError)) throw error;
      yield { ...trial, verdict: "failed", reason: error.summary, output: error.output };
    }
  }
}

async function play(
  surface: Stressed,
  { area: { x, y, width, height } }: Stage,
  inputs: readonly Input[],
): Promise<Play> {
  const watched = { x: x - MARGIN, y: y - MARGIN, width: width + 2 * MARGIN, height: height + 2 * MARGIN };
  const before = await surface.grab();
  surface.send(inputs.map((input) => placeInput(input, { scale: 1, dx: x, dy: y }, 0)));
  const picture = crop(await surface.grab(), watched);
  const errors = surface.errors?.map(messageOf) ?? [];
  return { picture, ink: inkOf(picture, { background: crop(before, watched) }), output: surface.output ?? "", errors };
}

function turned(inputs: Input[], { turn }: FaultRule): Input[] {
  if (!turn) return inputs;
  return inputs.map((input) =>
    input.kind === "pen" ? { ...input, rotation: wrapDegrees((input.rotation ?? 0) + turn) } : input
  );
}

/** What a driver must carry. For a fault of the user's own, that is whatever it adds to the input. */
function needsOf(rule: FaultRule, clean: readonly Input[], faulty: readonly Input[]): Feature[] {
  if (rule !== PLAIN_RULE) return rule.needs ? [rule.needs] : [];
  const added = [...featuresOf(faulty).difference(featuresOf(clean))];
  const [before, after] = [clean, faulty].map((inputs) =>
    new Set(inputs.map((input) => (input as PenInput).rotation || 0))
  );
  return after.difference(before.add(0)).size ? [...added, "rotation"] : added;
}
