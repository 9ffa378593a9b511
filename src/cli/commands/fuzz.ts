import { createRandom } from "../../plugins/random.ts";
import { boundsOf } from "../../testing/pictures/places.ts";
import { randomSession } from "../../testing/search/random_session.ts";
import { BugSearch, SEARCH_FLAGS } from "../bug_search.ts";
import type { Command } from "../command.ts";
import { areaOf, countOf } from "../driving.ts";
import { seedOf } from "../settings.ts";
import { counted, print } from "../terminal.ts";

const fuzz: Command = {
  usage: "--app CMD | --url URL | --brush KEY",
  about: "It plays random input that a real pen could make. At the first bug it shrinks the input, writes it with a " +
    "test, and exits with 1.",
  operands: [0, 0],
  flags: {
    output: {
      short: "o",
      value: "FILE",
      help: "The recording of the bug; its test is NAME_test.ts (default: found.jsonl)",
    },
    runs: { value: "N", help: "How many runs to try, each from a fresh start (default: 40)" },
    seed: { value: "SEED", help: "The random seed for the input (default: 1)" },
    area: { value: "X,Y,WxH", help: "The area to draw in (default: everywhere)" },
    ...SEARCH_FLAGS,
  },
  examples: [
    "fuzz --url http://localhost:8000/ --element canvas --runs 40 --seed 7 -o found.jsonl",
    "fuzz --app ./my-editor --display wayland --area 0,40,800x560 --fast",
  ],
  async run(call) {
    const [runs, seed, area] = [countOf(call, "runs") ?? 40, seedOf(call) ?? 1, areaOf(call)];
    return await BugSearch.run(call, "found.jsonl", async (search) => {
      const { surface } = search;
      for (let run = 1; run <= runs; run++) {
        const inputs = randomSession(createRandom(seed, "fuzz", run), boundsOf(surface, area), surface.carries);
        const bug = await search.play(inputs);
        if (!bug) continue;
        print(`Run ${run} of seed ${seed} found a bug: ${bug.message}`);
        await search.confirm(inputs, bug);
        await search.shrinkAndSave(inputs, bug);
        return 1;
      }
      print(`No bug in ${counted(runs, "run")} of seed ${seed}`);
      return 0;
    });
  },
};

export default fuzz;
