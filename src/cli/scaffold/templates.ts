// What `nibhost new` writes. Each is a small working thing to change, with a test that says what it does.

/** The files for one name, and a command to try them with. */
interface Template {
  source: string;
  test: string;
  next?: string;
}

/** A test file with one test, of the plugin beside it. */
function pluginTest(name: string, imports: string, title: string, body: string): string {
  return `${imports}
import plugin from "./${name}.ts";

Deno.test("${title}", async () => {
${body.trim().replace(/^(?=.)/gm, "  ")}
});
`;
}

const withInk = (assertions: string) =>
  `import { createHost } from "nibhost";\nimport { ${assertions} } from "nibhost/testing";`;

const brush = (name: string): Template => ({
  next: `live --plugin ${name}/${name}.ts --brush ${name}`,
  source: `import { defineBrush } from "nibhost/plugin";

export default defineBrush({
  name: "${name}",
  help: "A soft round brush",
  params: {
    size: { default: 16, min: 1, max: 200, help: "Diameter at full width, in pixels" },
    hardness: { default: 0.6, min: 0.05, max: 1, help: "From soft to crisp" },
  },
  // Pixels between samples, so that the ink is the same however fast the pen moves.
  spacing: ({ size }) => Math.max(size / 16, 0.25),
  // Called once a stroke. Keep what the stroke must remember in here.
  begin({ params }) {
    return {
      move({ x, y, width }, out) {
        out.dab({ x, y, radius: params.size * width / 2, hardness: params.hardness, alpha: 0.6 });
      },
    };
  },
});
`,
  test: pluginTest(
    name,
    withInk("assertInk, assertNoInk"),
    "a stroke widens as the pen presses",
    `
await using host = await createHost({ width: 200, height: 60 });
await host.setBrush(plugin, { size: 30 });
host.pen().down(10, 30, { pressure: 0.1 }).lineTo(180, 30, { pressure: 1 }).up();

const image = await host.grab();
assertInk(image, { x: 30, y: 30 });
assertNoInk(image, { x: 30, y: 40 });
assertInk(image, { x: 170, y: 40 });`,
  ),
});

const mapping = (name: string): Template => ({
  next: `live --plugin ${name}/${name}.ts --map width=${name}`,
  source: `import { defineMapping } from "nibhost/plugin";

export default defineMapping({
  name: "${name}",
  help: "Pressure, for a light hand",
  params: { power: { default: 0.5, min: 0.1, max: 10, help: "Under 1 is softer, and over 1 firmer" } },
  // Give 0 to 1, or undefined to leave the channel at rest.
  map: ({ pressure }, { params }) => pressure ** params.power,
});
`,
  test: pluginTest(
    name,
    withInk("assertStrokeWidth"),
    "a quarter of the pressure gives half of the width",
    `
await using host = await createHost({ width: 100, height: 60 });
await host.setBrush("pen", { size: 41 });
await host.map("width", plugin);
host.pen().down(10, 30, { pressure: 0.25 }).lineTo(90, 30).up();
assertStrokeWidth(await host.grab(), { x: 50, y: 30 }, 21, { tolerance: 1.5 });`,
  ),
});

const gesture = (name: string): Template => ({
  next: `inspect RECORDING --plugin ${name}/${name}.ts --gesture ${name}`,
  source: `import { defineGesture } from "nibhost/plugin";

export default defineGesture({
  name: "${name}",
  help: "A finger's flick to the right",
  params: { distance: { default: 80, min: 1, max: 2000, help: "The least pixels that count" } },
  data: { distance: 0 },
  // Called for each target, and again after each finish or cancel.
  begin({ params }) {
    let from = NaN;
    return {
      feed(input, out) {
        if (input.kind !== "touch") return;
        if (input.phase === "down") from = input.x;
        if (input.phase === "up" && input.x - from >= params.distance) out.finish({ distance: input.x - from });
      },
    };
  },
});
`,
  test: pluginTest(
    name,
    withInk("assertSequence, spy"),
    "a long flick counts, and a short one does not",
    `
await using host = await createHost();
const seen = spy();
host.root.grabGesture(plugin, seen);
host.touch().down(10, 50).lineTo(40, 50).up().down(10, 50).lineTo(200, 50).up();
await host.flush();
assertSequence(seen, ["${name} started", "${name} finished"]);`,
  ),
});

const filter = (name: string): Template => ({
  next: `live --plugin ${name}/${name}.ts --filter ${name}`,
  source: `import { defineFilter } from "nibhost/plugin";

export default defineFilter({
  name: "${name}",
  help: "Snaps the pen to a grid",
  params: { grid: { default: 20, min: 1, max: 500, help: "Pixels between lines" } },
  begin({ params }) {
    const snap = (position: number) => Math.round(position / params.grid) * params.grid;
    return {
      // Inputs are shared: emit a changed copy.
      feed: (input, out) => out.emit(input.kind === "pen" ? { ...input, x: snap(input.x), y: snap(input.y) } : input),
    };
  },
});
`,
  test: pluginTest(
    name,
    withInk("assertInk, assertNoInk"),
    "a line lands on the grid",
    `
await using host = await createHost({ width: 100, height: 60, filters: [plugin] });
host.pen().down(10, 28).lineTo(90, 28).up();

const image = await host.grab();
assertInk(image, { x: 50, y: 20 });
assertNoInk(image, { x: 50, y: 28 });`,
  ),
});

const format = (name: string): Template => ({
  next: `inspect RECORDING --plugin ${name}/${name}.ts`,
  source: `import { defineFormat, type PenInput } from "nibhost/plugin";

const HEADER = "${name} 1";

// A header, then one stroke: "x y" on each line.
export default defineFormat({
  name: "${name}",
  extensions: [".${name.toLowerCase()}"],
  sniff: ({ text }) => text.startsWith(HEADER),
  read({ text }, { fail }) {
    const lines = text.trim().split("\\n").slice(1);
    const inputs = lines.map((line, index): PenInput => {
      const [x, y] = line.trim().split(/\\s+/).map(Number);
      if (!Number.isFinite(x + y)) fail("expected two numbers", index + 2);
      return { t: index * 8, kind: "pen", phase: index === 0 ? "down" : "move", x, y };
    });
    return { width: 500, height: 500, inputs };
  },
});
`,
  test: pluginTest(
    name,
    withInk("assertInk").replace("createHost", "createHost, readTrace"),
    "a file paints its line",
    `
const path = await Deno.makeTempFile();
await Deno.writeTextFile(path, "${name} 1\\n10 20\\n90 20\\n");
const trace = await readTrace(path, { plugins: [plugin] });
await Deno.remove(path);

await using host = await createHost();
await host.play(trace);
assertInk(await host.grab(), { x: 50, y: 20 });`,
  ),
});

const script = (name: string): Template => ({
  next: `run ${name}/${name}.ts -o ${name}.png`,
  source: `import { defineScript } from "nibhost";

export default defineScript({
  size: "A5",
  params: { lines: { default: 30, min: 1, max: 400, integer: true } },
  async draw({ host, noise, params }) {
    await host.setBrush("pencil");
    host.setColor("#223");
    for (let line = 0; line < params.lines; line++) {
      const level = 100 + (host.height - 200) * line / params.lines;
      const points = [];
      for (let x = 60; x <= host.width - 60; x += 8) {
        points.push({ x, y: level + 40 * noise(x / 200, line / 12), pressure: 0.7 });
      }
      host.pen().path(points);
    }
  },
});
`,
  test: `import { createHost, drawFrame, hostOptionsOf } from "nibhost";
import { assertInk, assertNoInk } from "nibhost/testing";
import script from "./${name}.ts";

Deno.test("it draws in the middle, and leaves a margin", async () => {
  await using host = await createHost({ ...hostOptionsOf(script), seed: 1 });
  await drawFrame(host, script);

  const image = await host.grab();
  assertInk(image, { x: 200, y: 300, width: 100, height: 100 });
  assertNoInk(image, { x: 0, y: 0, width: 40, height: 700 });
});
`,
});

const suite = (name: string): Template => ({
  source: `import { createHost } from "nibhost";
import type { Surface } from "nibhost/testing";

/**
 * What the suite draws on. To aim it at your own software, import launchApp or openPage from "nibhost/testing", and
 * give launchApp("./my-editor") or openPage("http://localhost:8000/") instead.
 */
export function open(): Promise<Surface> {
  return createHost({ width: 400, height: 300 });
}
`,
  test: `import { assertInk, assertNoInk } from "nibhost/testing";
import { open } from "./${name}.ts";

Deno.test("a pen lifted between two strokes leaves the gap unpainted", async () => {
  await using surface = await open();
  const background = await surface.grab();
  surface.pen().down(50, 150, { pressure: 0.8 }).lineTo(150, 150).up();
  surface.pen().down(250, 150, { pressure: 0.8 }).lineTo(350, 150).up();

  const image = await surface.grab();
  assertInk(image, { x: 100, y: 150, radius: 3 }, { background });
  assertNoInk(image, { x: 200, y: 150, radius: 20 }, { background });
  assertInk(image, { x: 300, y: 150, radius: 3 }, { background });
});
`,
  next: `new ci ${name}`,
});

/** By kind. */
export const TEMPLATES: Record<string, (name: string) => Template> = {
  brush,
  mapping,
  gesture,
  filter,
  format,
  script,
  suite,
};
