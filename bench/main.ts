/** Runs the benchmarks that are named, or all of them. It exits 1 if a target is missed. */
import { printTable, type Suite, type Verdict } from "./measure.ts";

const SUITES = [
  "dabs",
  "pixels",
  "runtimes",
  "startup",
  "input",
  "mypaint",
  "live",
  "recovery",
  "undo",
  "scripts",
  "gallery",
  "geometry",
  "endurance",
  "convert",
  "mypaint_stock",
];

const unknown = Deno.args.filter((name) => !SUITES.includes(name));
if (unknown.length) {
  console.error(`There is no benchmark "${unknown[0]}"; there are ${SUITES.join(", ")}`);
  Deno.exit(2);
}
const verdictFile = Deno.env.get("NIBHOST_BENCH_VERDICTS");
if (verdictFile) {
  const suite: Suite = (await import(`./${Deno.args[0]}.ts`)).default;
  await Deno.writeTextFile(verdictFile, JSON.stringify(await suite()));
  Deno.exit();
}

console.log(`Deno ${Deno.version.deno} on ${Deno.build.target}, ${navigator.hardwareConcurrency} cores`);
const verdicts: Verdict[] = [];
const file = await Deno.makeTempFile({ prefix: "nibhost-bench-" });
const env = { NIBHOST_BENCH_VERDICTS: file, DENO_NO_UPDATE_CHECK: "1" };
// Each runs in a process of its own, so that none inherits another's heap or compiled code.
for (const name of Deno.args.length ? Deno.args : SUITES) {
  const options = { args: ["run", "-A", import.meta.filename!, name], env };
  const { success } = await new Deno.Command(Deno.execPath(), options).spawn().status;
  verdicts.push(
    ...success ? JSON.parse(await Deno.readTextFile(file)) : [{ target: name, measured: "it failed", met: false }],
  );
}
await Deno.remove(file);
printTable("Targets", [
  ["Target", "Measured", ""],
  ...verdicts.map((v) => [v.target, v.measured, v.met ? "met" : "MISSED"]),
]);
Deno.exit(verdicts.every(({ met }) => met) ? 0 : 1);
