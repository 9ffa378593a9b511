// Damages valid files at random and gives them to their readers. A reader must either succeed or throw one of nibhost's
// own errors.
import { join } from "@std/path";
import {
  createHost,
  createRandom,
  type Host,
  InputError,
  parseShapes,
  type Random,
  readTrace,
  RenderError,
  writeTrace,
} from "nibhost";
import { LiveDocument } from "../../src/live/document/document.ts";
import { findUnsavedDrawings } from "../../src/live/journal/unsaved.ts";
import { replayVersion1 } from "../../src/live/journal/version_1.ts";
import { BRUSH_FILES } from "../../tests/brush_files/samples.ts";
import { LOG_SAMPLES } from "../../tests/formats/log_samples.ts";
import { SAMPLES } from "../../tests/formats/samples.ts";
import { LAYERED_FILES, openRaster, solidPng } from "../../tests/print/layer_samples.ts";
import { LINEAR_PROFILE } from "../../tests/print/profile_sample.ts";
import { PICTURE_TARGETS } from "./pictures.ts";
import { SVG_FONT, SVG_PICTURE } from "../../tests/scripts/svg_samples.ts";
import { redrawSvg, writeWithFont } from "./svg_targets.ts";

/** A valid file, and a function that uses a file like it as a user would. */
export interface FuzzTarget {
  name: string;
  /** What the file holds. Bytes are damaged in other ways than text is. */
  text: string | Uint8Array;
  use(path: string, folder: string): Promise<unknown>;
}

const TOKENS = [
  ...["", "-", "-1", "0", "1e308", "1e999", "99999999999", "1e-320", "NaN", "null", "true", "[]", "{}", '""', "0x10"],
  ...['"', "\n", "<", ">", ",", ";", " ", "|", "\0", "\ufeff", "__proto__", "constructor"],
];
const stored = (name: string) => Deno.readTextFileSync(new URL(`../../tests/fixtures/stored/${name}`, import.meta.url));

/** Runs `paint` on a new host. It throws if a bundled plugin fails, unless the file has only run into a limit. */
async function withHost(paint: (host: Host) => Promise<unknown>): Promise<void> {
  await using host = await createHost({ width: 64, height: 48, discover: false, onError() {}, onNotice() {} });
  await paint(host);
  await host.flush();
  const failure = host.errors.find(({ message }) => !message.includes("past the limit"));
  if (failure) throw failure;
}

const WRITTEN_FORMATS = ["trace", "csv", "evemu", "inkml", "mypaint", "pointer-events", "webdriver"];

/** Paints a recording, and converts it to one of the formats. Whatever nibhost writes, it must be able to read. */
async function useRecording(path: string): Promise<void> {
  const trace = await readTrace(path, { warn() {} });
  await withHost((host) => host.play(trace));
  const format = WRITTEN_FORMATS[(await Deno.stat(path)).size % WRITTEN_FORMATS.length];
  await writeTrace(`${path}.copy`, trace, { format, warn() {} });
  await readTrace(`${path}.copy`, { warn() {} }).catch(({ message }) => {
    throw new Error(`What was written as ${format} cannot be read: ${message.replaceAll(path, "")}`);
  });
}

function paintWithBrush(path: string): Promise<void> {
  return withHost(async (host) => {
    await host.setBrush(path);
    host.pen({ speed: 2 }).down(5, 5, { tiltX: 20 }).lineTo(50, 40, { pressure: 1 }).up();
  });
}

async function recoverJournal(_path: string, folder: string): Promise<void> {
  const [unsaved] = await findUnsavedDrawings(folder, () => {});
  if (unsaved) await withHost((host) => replayVersion1(new LiveDocument(host), unsaved.path, () => true));
}

const curve = { pressure: [[0, 0], [0.5, 0.2], [1, 1]] };
const settings = [
  "radius_logarithmic",
  "hardness",
  "smudge",
  "offset_by_random",
  "offset_x",
  "change_color_h",
  "paint_mode",
]
  .map((name) => [name, { base_value: 0.5, inputs: curve }]);

/** There is one target for each reader in nibhost. */
export const FUZZ_TARGETS: FuzzTarget[] = [
  ...Object.entries<string>({ ...SAMPLES, ...LOG_SAMPLES }).map(([name, text]) => ({ name, text, use: useRecording })),
  {
    name: "json.myb",
    text: JSON.stringify({ version: 3, settings: Object.fromEntries(settings) }, null, 1),
    use: paintWithBrush,
  },
  {
    name: "text.myb",
    text: "# a\nversion 2\nhardness 0.6 | pressure (0 0), (1 0.3)\ncolor_hue 1\nsmudge 0.5\n",
    use: paintWithBrush,
  },
  {
    name: "old.myb",
    text: "# a\ncolor 0 255 0\nopaque 0.5 | speed1 0.5 0.2 1 0.4 0 0\ntracking_noise 1\n",
    use: paintWithBrush,
  },
  ...Object.entries(BRUSH_FILES).map(([name, bytes]) => ({
    name,
    text: name.endsWith(".vbr") ? new TextDecoder().decode(bytes) : bytes,
    use: paintWithBrush,
  })),
  { name: "soft.preset.json", text: stored("soft-1.preset.json"), use: paintWithBrush },
  ...Object.entries(LAYERED_FILES).map(([name, text]) => ({
    name,
    text,
    use: (path: string) => withHost((host) => host.open(path)),
  })),
  // Damage to an archive is mostly caught by its checksums, so its list of layers is also damaged before it is packed.
  {
    name: "stack.xml",
    text: `<stack name="a" opacity="0.5" isolation="isolate">
<layer name="b" src="a.png" x="-2" y="3" opacity="0.8" composite-op="svg:multiply"/>
<layer name="c" src="a.png" x="1" visibility="visible"/>
</stack>
<layer name="background" src="a.png"/>`,
    use: (path) =>
      withHost((host) => host.open(openRaster(Deno.readTextFileSync(path), { "a.png": solidPng(16, 12) }))),
  },
  { name: "profile.icc", text: LINEAR_PROFILE, use: (profile) => withHost((host) => host.encode("tif", { profile })) },
  ...PICTURE_TARGETS,
  { name: "picture.svg", text: SVG_PICTURE, use: (path) => withHost((host) => redrawSvg(host, path)) },
  { name: "font.svg", text: SVG_FONT, use: writeWithFont },
  { name: "journal.jsonl", text: stored("journal-1.jsonl"), use: recoverJournal },
  {
    name: "shapes.json",
    text: stored("shapes-1.json"),
    async use(path) {
      const templates = parseShapes(await Deno.readTextFile(path));
      await withHost((host) => {
        host.root.grabGesture("shape", () => {}, { templates });
        return Promise.resolve(host.pen({ speed: 2 }).down(5, 5).lineTo(5, 40).lineTo(60, 40).up());
      });
    },
  },
];

function damage(text: string, random: Random): string {
  const below = (count: number) => Math.floor(random() * count);
  const at = below(text.length);
  const token = TOKENS[below(TOKENS.length)];
  const lines = text.split("\n");
  const replaceOne = (pattern: RegExp): string => {
    const matches = [...text.matchAll(pattern)];
    const match = matches[below(matches.length)];
    return match ? text.slice(0, match.index) + token + text.slice(match.index + match[0].length) : text;
  };
  const ways = [
    () => text.slice(0, at),
    () => text.slice(0, at) + token + text.slice(at + below(8)),
    () => replaceOne(/-?\d[\d.]*/g),
    () => replaceOne(/-?\d[\d.]*/g),
    () => replaceOne(/"[^"\n]*"|\[[^[\]]*\]|\{[^{}]*\}|\w+/g),
    () => lines.toSpliced(below(lines.length), 1).join("\n"),
    () => lines.toSpliced(below(lines.length), 0, lines[below(lines.length)]).join("\n"),
  ];
  return ways[below(ways.length)]();
}

/** Lengths and counts at their extremes, and the first bytes of some extreme floating-point numbers. */
const BYTE_TOKENS = [[0], [1], [127], [255], [0, 0, 0, 0], [127, 255, 255, 255], [255, 255, 255, 255], [127, 240], [
  255,
  239,
]];

function damageBytes(bytes: Uint8Array, random: Random): Uint8Array {
  const below = (count: number) => Math.floor(random() * count);
  const at = below(bytes.length);
  const replace = (count: number, by: number[]) =>
    Uint8Array.from([...bytes.subarray(0, at), ...by, ...bytes.subarray(at + count)]);
  const token = BYTE_TOKENS[below(BYTE_TOKENS.length)];
  const ways = [
    () => bytes.subarray(0, at),
    () => replace(below(8), []),
    () => replace(1, [below(256)]),
    () => replace(1, [bytes[at] ^ 1 << below(8)]),
    () => replace(token.length, token),
    () => replace(token.length, token),
  ];
  return ways[below(ways.length)]();
}

/** Writes a file of either kind. */
export function writeSample(path: string, content: FuzzTarget["text"]): Promise<void> {
  return typeof content === "string" ? Deno.writeTextFile(path, content) : Deno.writeFile(path, content);
}

/** Tries damaged copies of a file. Returns each distinct failure, with the content that causes it. */
export async function fuzz(
  { name, text, use }: FuzzTarget,
  seed: number,
  runs: number,
): Promise<Map<string, FuzzTarget["text"]>> {
  const folder = await Deno.makeTempDir({ prefix: "nibhost-fuzz-" });
  const path = join(folder, name);
  const failures = new Map<string, FuzzTarget["text"]>();
  try {
    await writeSample(path, text);
    await use(path, folder);
    for (let run = 0; run < runs; run++) {
      const random = createRandom(seed, name, run);
      let damaged = text;
      for (let times = 1 + Math.floor(3 * random() ** 2); times > 0; times--) {
        damaged = typeof damaged === "string" ? damage(damaged, random) : damageBytes(damaged, random);
      }
      await writeSample(path, damaged);
      await use(path, folder).catch((error) => {
        if (error instanceof InputError || error instanceof RenderError) return;
        failures.set(`${name}: ${String(error?.stack).split("\n").slice(0, 2).join(" ")}`, damaged);
      });
    }
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
  return failures;
}
