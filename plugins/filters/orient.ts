// Filters for a tablet that is rotated or mirrored relative to its screen.
import { defineFilter, type FilterRun, type FilterSubject } from "nibhost/plugin";
import { cosSin, inputTransformer, type PlaneTransform } from "./_transform.ts";

function aboutTheCenter(
  { width, height }: FilterSubject,
  transform: Omit<PlaneTransform, "centerX" | "centerY">,
): FilterRun {
  const move = inputTransformer({ ...transform, centerX: width / 2, centerY: height / 2 });
  return { feed: (input, out) => out.emit(move(input)) };
}

const rotate = defineFilter({
  name: "rotate",
  help: "Rotates positions, tilt and rotation about the canvas's centre",
  params: {
    angle: { default: 90, help: "Degrees, clockwise" },
    fit: {
      default: "auto",
      choices: ["auto", "contain", "stretch", "none"],
      help: "How the turned area is kept on the canvas; auto is contain at quarter turns, and none between",
    },
  },
  begin(context) {
    const { width, height, params: { angle, fit } } = context;
    const [cos, sin] = cosSin(angle).map(Math.abs);
    let scaleX = width / (width * cos + height * sin);
    let scaleY = height / (width * sin + height * cos);
    if (fit === "none" || (fit === "auto" && angle % 90 !== 0)) scaleX = scaleY = 1;
    else if (fit !== "stretch") scaleX = scaleY = Math.min(scaleX, scaleY);
    return aboutTheCenter(context, { mirrored: false, angle, scaleX, scaleY });
  },
});

const invertX = defineFilter({
  name: "invertx",
  help: "Swaps left and right",
  begin: (context) => aboutTheCenter(context, { mirrored: true, angle: 0 }),
});

const invertY = defineFilter({
  name: "inverty",
  help: "Swaps top and bottom",
  begin: (context) => aboutTheCenter(context, { mirrored: true, angle: 180 }),
});

export default [rotate, invertX, invertY];
