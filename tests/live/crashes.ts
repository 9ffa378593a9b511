// Kills a window at a random moment, and checks what comes back. As a program, it makes many runs: crashes.ts [RUNS].
import { assert } from "@std/assert";
import { join } from "@std/path";
import { crc32 } from "node:zlib";
import { createHost, createRandom, readImage } from "nibhost";
import { findUnsavedDrawings } from "../../src/live/journal/unsaved.ts";
import { open } from "../../src/live/open.ts";
import { ROOT, tempFolder } from "../support/mod.ts";
import { brushSource, denoRun } from "./helpers.ts";

const MOMENTS = ["drawing", "saving", "reloading", "recovering"];
/** The longest that each of those takes, about. */
const SPANS = { drawing: 60, saving: 6, reloading: 90, recovering: 120 };

export function checksum({ data }) {
  return String(crc32(data));
}

/** Runs the painter, and kills it a moment after it begins a deed for which `isLast` holds. Gives its lines. */
async function paintUntilKilled(folder, args, isLast, delay) {
  const options = denoRun(folder, join(ROOT, "tests/live/programs/painter.ts"), args);
  const child = new Deno.Command(Deno.execPath(), { ...options, stdout: "piped" }).spawn();
  let [text, killedAt, killing] = ["", undefined, false];
  for await (const piece of child.stdout.pipeThrough(new TextDecoderStream())) {
    text += piece;
    const deeds = [...text.matchAll(/ doing (\w+)/g)].map(([, deed]) => deed);
    if (killing || !deeds.some(isLast)) continue;
    killing = true;
    setTimeout(() => (killedAt = Date.now(), child.kill("SIGKILL")), delay);
  }
  assert((await child.status).signal === "SIGKILL", text);
  return { killedAt, lines: text.trim().split("\n").map((line) => line.split(" ")) };
}

/** The checksum of the picture that a user gets back: the unsaved drawing, or else the saved file, or else nothing. */
async function whatComesBack(folder) {
  const journalFolder = folder.path("state/nibhost/journals");
  await using host = await createHost({ width: 256, height: 192, discover: false });
  if (!(await findUnsavedDrawings(journalFolder, (text) => assert(false, text))).length) {
    return checksum(
      folder.names().includes("saved.png") ? await readImage(folder.path("saved.png")) : await host.grab(),
    );
  }
  await using live = await open(host, { window: "offscreen", journal: true, journalFolder, recover: 1, say() {} });
  assert(!live.status.error, live.status.error);
  return checksum(await host.grab());
}

/**
 * One run. What comes back must be a picture that the window had, and no older than `allowedMs` before the kill.
 *
 * @returns How long before the kill the window's picture moved on from the one that came back, or 0 if it never did.
 */
export async function crash(seed, allowedMs) {
  const random = createRandom("crash", seed);
  const moment = MOMENTS[seed % MOMENTS.length];
  const first = moment === "recovering" ? "drawing" : moment;
  const deeds = 6 + Math.floor(10 * random());
  await using folder = await tempFolder({ "mine.ts": brushSource('"red"') });
  const isLast = (deed, index) => index >= deeds && deed === first;
  const { killedAt, lines } = await paintUntilKilled(folder, [String(seed)], isLast, SPANS[first] * random());
  const pictures = lines.filter(([, what]) => what === "picture");
  let later = [];
  if (moment === "recovering" && (await findUnsavedDrawings(folder.path("state/nibhost/journals"), () => {})).length) {
    const again = await paintUntilKilled(folder, [`${seed}b`, "recover"], () => true, SPANS.recovering * random());
    later = again.lines.filter(([, what]) => what === "picture");
  }

  const back = await whatComesBack(folder);
  // A recovery that finished before the second kill has shown the picture, and may have drawn on.
  const recovered = later.some(([, , sum]) => sum === back) ? later[0][2] : back;
  const index = pictures.findLastIndex(([, , sum]) => sum === recovered);
  assert(index >= 0, `seed ${seed}, killed while ${moment}: the window never had the picture that came back`);
  const age = Math.max(killedAt - Number(pictures[index + 1]?.[0] ?? killedAt), 0);
  assert(age <= allowedMs, `seed ${seed}, killed while ${moment}: a change of ${age} ms before is lost`);
  return age;
}

if (import.meta.main) {
  const runs = Number(Deno.args[0] ?? 200);
  const ages = [];
  for (let seed = 1; seed <= runs; seed++) ages.push(await crash(seed, 250));
  console.log(`${runs} kills. The oldest change that was lost was ${Math.max(...ages)} ms old; 250 are allowed.`);
}
