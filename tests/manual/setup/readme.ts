// The set-up of README.md.
import { assertGreater } from "@std/assert";
import { readImage } from "nibhost";
import { ink } from "../../support/mod.ts";

export default {
  "README.md": {
    steps: {
      "task demo": { skip: "tests/project/demo_test.ts runs the demo" },
      "task test": { skip: "it is the command that runs this test" },
      "nibhost render pen.jsonl": { after: async (w) => assertGreater(ink(await readImage(w.path("out.png"))), 100) },
    },
  },
};
