// A whole render of a small recording, beside a Deno that does nothing.
import { fromFileUrl, join } from "@std/path";
import { evemuText } from "./formats.ts";
import { median, printTable, type Suite, time } from "./measure.ts";

const RUNS = 15;
const inProject = (path: string) => fromFileUrl(new URL(`../${path}`, import.meta.url));

const startup: Suite = async () => {
  const folder = await Deno.makeTempDir({ prefix: "nibhost-bench-" });
  await Deno.writeTextFile(join(folder, "empty.ts"), "");
  await Deno.writeTextFile(join(folder, "small.evemu"), evemuText(0.2));
  const render = ["-A", "--config", inProject("deno.json"), inProject("src/cli/main.ts"), "render", "-o", "out.png"];
  const cases: [name: string, args: string[], times: number[]][] = [
    ["An empty deno run", ["empty.ts"], []],
    ["render, the spiral on 500 x 480", [...render, inProject("tests/fixtures/spiral.dat"), "--size", "500x480"], []],
    ["render, 200 KB of evemu at 1600 px", [...render, "small.evemu"], []],
  ];
  for (let run = 0; run <= RUNS; run++) {
    for (const [name, args, times] of cases) {
      const command = new Deno.Command(Deno.execPath(), { args: ["run", ...args], cwd: folder });
      const ms = await time(() => {
        if (!command.outputSync().success) throw new Error(`It failed: ${name}`);
      });
      if (run) times.push(ms);
    }
  }
  await Deno.remove(folder, { recursive: true });

  const rows = cases.map(([name, , times]) => [name, median(times), median(times) / median(cases[0][2])] as const);
  printTable("From start to exit", [["Process", "ms", "Times the empty one"], ...rows.map((row) => [...row])]);
  return rows.slice(1).map(([name, , ratio]) => (
    { target: `${name}: at most 7 times an empty deno run`, measured: `${ratio.toFixed(1)} times`, met: ratio <= 7 }
  ));
};

export default startup;
