import { createRandom, defineFilter, isPointer, type MouseInput, type PenInput, pointerKey } from "nibhost/plugin";
import { inputTransformer } from "./_transform.ts";

/** For each choice of `mirror`, its images: whether each is mirrored left to right, and the half turns after that. */
const MIRRORS = {
  none: [[false, 0]],
  x: [[false, 0], [true, 0]],
  y: [[false, 0], [true, 1]],
  both: [[false, 0], [true, 0], [true, 1], [false, 1]],
} as const;

/** The different images of the plane that a symmetry makes, without the plane itself. */
function images(mirror: keyof typeof MIRRORS, ways: number): { mirrored: boolean; angle: number }[] {
  const found = new Map<string, { mirrored: boolean; angle: number }>();
  for (const [mirrored, halfTurns] of MIRRORS[mirror]) {
    for (let way = 0; way < ways; way++) {
      const halfSteps = (2 * way + halfTurns * ways) % (2 * ways);
      found.set(`${mirrored} ${halfSteps}`, { mirrored, angle: 180 * halfSteps / ways });
    }
  }
  return [...found.values()].slice(1);
}

/** There is only one mouse, so its copies are pens that follow its left button. */
function asPen({ t, phase, x, y, button, modifiers }: MouseInput): PenInput | undefined {
  if (phase === "move" || !button) return { t, kind: "pen", phase, x, y, ...modifiers && { modifiers } };
}

export default defineFilter({
  name: "symmetry",
  help: "Adds mirrored and rotated copies of each pen, finger and mouse",
  params: {
    mirror: {
      default: "x",
      choices: ["x", "y", "both", "none"],
      help: "x swaps left and right, and y top and bottom",
    },
    ways: {
      default: 1,
      min: 1,
      max: 32,
      integer: true,
      help: "How many times the whole is repeated around the centre",
    },
    x: { default: 0.5, min: 0, max: 1, help: "The centre, as a fraction of the width" },
    y: { default: 0.5, min: 0, max: 1, help: "The centre, as a fraction of the height" },
  },
  begin({ params, width, height }) {
    const center = { centerX: params.x * width, centerY: params.y * height };
    const transformers = images(params.mirror, params.ways).map((image) => inputTransformer({ ...center, ...image }));
    // The first id depends on the params, so that two symmetry filters in one chain do not use the same ids.
    let nextId = 2 ** 30 + Math.floor(createRandom(JSON.stringify(params))() * 2 ** 29);
    const firstIds = new Map<number, number>();
    return {
      feed(input, out) {
        out.emit(input);
        if (!isPointer(input)) return;
        const model = input.kind === "mouse" ? asPen(input) : input;
        if (!model) return;
        const key = pointerKey(input);
        if (!firstIds.has(key)) {
          firstIds.set(key, nextId);
          nextId += transformers.length;
        }
        const firstId = firstIds.get(key)!;
        if (input.kind === "touch" && (input.phase === "up" || input.phase === "cancel")) firstIds.delete(key);
        transformers.forEach((move, index) => out.emit({ ...move(model), id: firstId + index }));
      },
    };
  },
});
