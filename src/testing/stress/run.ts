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
import { type Drawing, judge, UNCHANGED } from "./judge.ts";
import { judgePath, type PathFault } from "./path.ts";
import { cleanScene, middleOf } from "./scene.ts";
import type { Stressed, Subject } from "./subjects.ts";

/** A fault, ready to be put into a trace. */
export interface Fault {
  name: string;
  help: string;
  /** The params of each of its forms, such as `{ form: "hover" }`. A fault with one form has one empty set. */
  forms: readonly Record<string, string>[];
  spoil(trace: Trace, params?: Params): Promise<Trace>;
}

/** Stands for the run without a fault. It is a trial only if it fails, and then the only one. */
export const CLEAN: Fault = {
  name: "clean",
  help: "Two strokes from a sound pen, with a hover between them",
  forms: [{}],
  spoil: (trace) => Promise.resolve(trace),
};

/** What became of one fault. */
export interface Trial {
  fault: Fault;
  verdict: "passed" | "failed" | "not carried";
  /** Why, in a phrase. */
  reason: string;
  advice: string;
  /** What the program wrote meanwhile. */
  output: string;
  pictures?: { clean: Image; faulty?: Image; difference: Image };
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

/** What each fault is put into, and what its picture is held to. */
interface Baseline {
  stage: Stage;
  scene: Input[];
  clean: Play;
  control: Play;
}

/** How far the control is moved, in pixels. */
const NUDGE = 0.3;
/** Pixels around the area that are watched too. */
const MARGIN = 12;

/**
 * Plays clean strokes, and then the same with each form of each fault. It returns the trials in the order of the
 * faults.
 *
 * @param subjects Copies of one subject. Each runs one trial at a time.
 */
export async function* stress(
  subjects: readonly Subject[],
  faults: readonly Fault[],
  area?: Area,
): AsyncGenerator<Trial> {
  let stage: Stage, scene: Input[], clean: Play;
  {
    await using surface = await subjects[0].open();
    stage = { area: boundsOf(surface, area ?? middleOf(surface)), carries: surface.carries ?? FEATURES };
    scene = cleanScene(stage.area);
    clean = await play(surface, stage, scene);
  }
  const corner = { scale: 1, dx: Math.min(stage.area.x, MARGIN), dy: Math.min(stage.area.y, MARGIN) };
  const pathFault = judgePath(clean, scene.map((input) => placeInput(input, corner, 0)));
  if (pathFault) return yield cleanTrial(pathFault, clean, stage.area);

  const nudged = scene.map((input, i) => placeInput(input, { scale: 1, dx: NUDGE * Math.sin(i), dy: NUDGE }, 0));
  const baseline = { stage, scene, clean, control: await playAfresh(subjects[0], stage, nudged, true) };
  const results = faults.map(() => Promise.withResolvers<Trial>());
  for (const { promise } of results) promise.catch(() => {});
  let next = 0;
  const workers = subjects.map(async (subject) => {
    for (let at = next++; at < faults.length; at = next++) {
      await tryFault(subject, faults[at], baseline).then(results[at].resolve, results[at].reject);
    }
  });
  try {
    for (const { promise } of results) yield await promise;
  } finally {
    next = faults.length;
    await Promise.all(workers);
  }
}

function cleanTrial({ kind, share, difference }: PathFault, clean: Play, area: Area): Trial {
  const percent = `${Math.round(100 * share)}%`;
  const [reason, advice] = {
    "no ink": [
      `No ink: clean strokes left no ink ${describePlace(area)}; ${
        clean.errors[0] ?? "say where it can be drawn on with --area"
      }`,
      "If a dialog or another tool is in the way, deal with it in --setup.",
    ],
    "gaps": [
      `${percent} of the path of the clean strokes has no ink`,
      "Draw where the pen is. If a part of the area is not canvas, give a smaller --area.",
    ],
    "hover ink": [
      `the clean strokes are joined: ${percent} of the pen's hover between them has ink`,
      "End the stroke when the pen lifts, and draw nothing until it comes down again.",
    ],
  }[kind];
  const pictures = { clean: clean.picture, difference };
  return { fault: CLEAN, verdict: "failed", reason, advice, output: clean.output, pictures };
}

/**
 * Tries each form that the driver can carry, and returns the first that fails, or else the one that changed the ink.
 */
async function tryFault(subject: Subject, fault: Fault, { stage, scene, clean, control }: Baseline): Promise<Trial> {
  const rule = Object.hasOwn(RULES, fault.name) ? RULES[fault.name] : PLAIN_RULE;
  const common = { fault, advice: rule.advice, output: "" };
  const passes: Trial[] = [];
  let lacking: Feature | undefined;
  for (const params of fault.forms) {
    const { inputs } = await fault.spoil({ ...stage.area, inputs: turned(scene, rule) }, params);
    const needs = [
      ...needsOf(rule, scene, inputs),
      ...Object.values(params).flatMap((form) => rule.formsNeed?.[form] ?? []),
    ];
    const lacked = needs.find((feature) => !stage.carries.includes(feature));
    lacking ??= lacked;
    if (lacked) continue;
    const form = Object.entries(params).map(([name, value]) => ` (${name}=${value})`).join("");
    try {
      const faulty = await playAfresh(subject, stage, inputs);
      const { complaints, remark, difference } = judge(clean, control, faulty, rule);
      const thrown = faulty.errors.filter((error) => !clean.errors.includes(error)).map((error) =>
        `it threw: ${error}`
      );
      const seen = {
        ...common,
        output: faulty.output,
        pictures: { clean: clean.picture, faulty: faulty.picture, difference },
      };
      const wrong = [...thrown, ...complaints].join("; ");
      if (wrong) return { ...seen, verdict: "failed", reason: wrong + form };
      passes.push({ ...seen, verdict: "passed", reason: remark });
    } catch (error) {
      if (!(error instanceof ProgramError)) throw error;
      return { ...common, verdict: "failed", reason: error.summary + form, output: error.output };
    }
  }
  if (!passes.length) {
    return { ...common, verdict: "not carried", reason: `this driver cannot carry ${describeFeature(lacking!)}` };
  }
  const trial = passes.find(({ reason }) => reason !== UNCHANGED) ?? passes[0];
  if (!lacking) return trial;
  return {
    ...trial,
    reason: `${trial.reason} (in the ${passes.length} of ${fault.forms.length} forms that this driver can carry)`,
  };
}

async function playAfresh(subject: Subject, stage: Stage, inputs: readonly Input[], isControl = false): Promise<Play> {
  await using surface = await subject.open(isControl);
  return await play(surface, stage, inputs);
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
