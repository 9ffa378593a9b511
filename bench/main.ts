/** Runs the benchmarks that are named, or all of them. It exits 1 if a target is missed. */
import { printTable, type Suite, type Verdict } from "./measure.ts";

const SUITES = ["dabs", "startup", "input", "mypaint", "live", "scripts", "endurance", "mypaint_stock"];

const unknown = Deno.args.filter((name) => !SUITES.includes(name));
if (unknown.length) {
  console.error(`There is no benchmark "${unknown[0]}"; there are ${SUITES.join(", ")}`);
  Deno.exit(2);
}
console.log(`Deno ${Deno.version.deno} on ${Deno.build.target}, ${navigator.hardwareConcurrency} cores`);
const verdicts: Verdict[] = [];
for (const name of Deno.args.length ? Deno.args : SUITES) {
  const suite: Suite = (await import(`./${name}.ts`)).default;
  verdicts.push(...await suite());
}
printTable("Targets", [
  ["Target", "Measured", ""],
  ...verdicts.map((v) => [v.target, v.measured, v.met ? "met" : "MISSED"]),
]);
Deno.exit(verdicts.every(({ met }) => met) ? 0 : 1);
