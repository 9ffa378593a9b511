// Tells whether some inputs show a bug, and whether they do so every time.
import type { Input } from "../../input/types.ts";
import { messageOf } from "../../plugins/errors.ts";
import { ProgramError } from "../drivers/program_error.ts";
import { withoutFailureFiles } from "../failure.ts";
import type { Stressed, Subject } from "../stress/subjects.ts";

/** A user's check. It throws when the bug shows. */
export type Check = (driver: Stressed) => unknown;

/** Something that went wrong. */
export interface Bug {
  /** One line. */
  readonly message: string;
  /** The same text for two showings of one bug, whatever numbers their messages have. */
  readonly signature: string;
}

/** The verdict could not be trusted, because the same inputs gave different results. */
export class FlakyError extends ProgramError {
  constructor(bug: Bug, showings: number, runs: number) {
    super(
      `The bug is flaky: it showed in ${showings} of ${runs} runs of the same input (${bug.message}); ` +
        "make the check or the program repeatable, and try again",
    );
  }
}

/** Plays inputs into a fresh start. Without a check, a bug is a crash, a hang or an uncaught error. */
export async function findBug(subject: Subject, inputs: readonly Input[], check?: Check): Promise<Bug | undefined> {
  await using surface = await subject.open();
  const earlierErrors = surface.errors?.length ?? 0;
  try {
    await surface.play(inputs);
    await surface.flush();
  } catch (error) {
    if (!(error instanceof ProgramError)) throw error;
    return describeBug(error.summary);
  }
  const thrown = surface.errors?.[earlierErrors];
  if (!check) return thrown === undefined ? undefined : describeBug(`it threw: ${messageOf(thrown)}`);
  return await withoutFailureFiles(async () => void await check(surface))
    .catch((error) => ({ ...describeBug(`the check threw: ${messageOf(error)}`), signature: "check" }));
}

/**
 * Plays the same inputs several times. Returns the bug if it showed each time, and throws if it showed only sometimes.
 */
export async function findSteadyBug(
  runs: number,
  play: () => Promise<Bug | undefined>,
  seen?: Bug,
): Promise<Bug | undefined> {
  const results = seen ? [seen] : [];
  let clean = 0;
  while (results.length + clean < runs) {
    const bug = await play();
    if (bug) results.push(bug);
    else clean++;
  }
  if (results.length && clean) throw new FlakyError(results[0], results.length, runs);
  return results[0];
}

function describeBug(text: string): Bug {
  const [message] = text.split("\n");
  return { message, signature: message.replace(/-?\d[\d.]*/g, "#") };
}
