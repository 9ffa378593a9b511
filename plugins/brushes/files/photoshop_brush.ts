// Paints with one brush of a Photoshop file.
import type { Abr, Brush as AbrBrush, BrushDynamics } from "ag-psd";
import { type Brush, clamp, type Color, type Dab, fromHsv, type Mode, type Random, type Sample } from "nibhost/plugin";
import { tiltToSpherical, toHsv, wrapDegrees } from "nibhost/plugin";
import { type Fail, printable } from "./family.ts";
import { MAX_SIZE, paramsOf, type Settings, tellLeftOut } from "./params.ts";
import { addedAngle, controlled, leanOf, type PenState, varied, within } from "./photoshop_dynamics.ts";
import { paperOf, type PhotoshopTip, roundTexture, tipOf } from "./photoshop_tips.ts";
import { spacedStroke, stepFrom } from "./spacing.ts";

const MAX_COUNT = 16;
/** How often a brush that builds up, as an airbrush does, stamps while the pen rests. */
const BUILD_UP_MS = 40;
const BY_PRESSURE: BrushDynamics = { control: "pen pressure", steps: 25, jitter: 0, minimum: 0 };

/** The blend modes that nibhost has too, by ag-psd's names. */
const MODES = new Map<string, Mode>([
  ...(["normal", "multiply", "screen", "overlay", "darken", "lighten", "difference"] as const)
    .map((mode) => [mode, mode] as const),
  ["linear dodge", "add"],
  ["color", "colorize"],
]);
const PAPER_MODES = ["multiply", "subtract", "subtraction", "linear burn", "height", "linear height"];

/** Makes the brush. `source` is what to call it in a notice, and what that notice says of the whole file. */
export function photoshopBrush(
  settings: AbrBrush,
  abr: Abr,
  source: { name: string; leftOut: readonly string[] },
  fail: Fail,
): Brush {
  const { shape, shapeDynamics, scatter, texture, toolOptions: tool, transfer } = settings;
  const tip = tipOf(shape, abr) ?? fail("has lost its tip; export it from Photoshop again");
  const own: Settings = {
    size: within(shape.size, 1, MAX_SIZE, 30),
    spacing: shape.spacingOn === false ? 0.25 : within(shape.spacing, 0.01, 10, 0.25),
    // Photoshop's angles go anticlockwise.
    angle: -within(shape.angle, -360, 360, 0),
    opacity: within(tool?.opacity, 0, 100, 100) / 100,
    flow: within(tool?.flow, 0, 100, 100) / 100,
  };
  const params = paramsOf(own);
  const paper = texture && paperOf(texture, abr);
  const mask = maskOf(settings, abr, own.size);
  const mode = MODES.get(tool?.mode ?? "normal");
  const sizeDynamics = tool?.usePressureOverridesSize ? BY_PRESSURE : shapeDynamics?.sizeDynamics;
  const opacityDynamics = tool?.usePressureOverridesOpacity ? BY_PRESSURE : transfer?.opacityDynamics;
  const minimumSize = shapeDynamics?.minimumDiameter;
  const leftOut = [...source.leftOut, ...leftOutOf(settings, tip, { hasPaper: !!paper, hasMask: !!mask })];
  const { lightSize = 1 } = tip;
  const sizeAt = (size: number, { width, pressure }: Sample) => size * width * (lightSize + (1 - lightSize) * pressure);

  function dabFor(pen: PenState, { size, angle, flow }: Settings, color: Color): Dab {
    const { sample, random } = pen;
    const diameter = sizeAt(size, sample) * varied(sizeDynamics, pen, minimumSize);
    let height = tip.height * varied(shapeDynamics?.roundnessDynamics, pen, shapeDynamics?.minimumRoundness);
    angle += addedAngle(shapeDynamics?.angleDynamics, pen);
    if (sizeDynamics?.control === "pen tilt") {
      // A tilted tip is stretched. A round one has no direction of its own, so it is stretched the way the pen leans.
      if (shape.type === "computed" && height === 1) angle = tiltToSpherical(sample.tiltX, sample.tiltY).azimuth + 90;
      height *= 1 + (within(shapeDynamics?.tiltScale, 0, 2, 1) - 1) * leanOf(sample);
    }
    const [dx, dy] = scatter ? offsetOf(scatter, pen, diameter) : [0, 0];
    return {
      x: sample.x + dx,
      y: sample.y + dy,
      radius: diameter * tip.width / 2,
      aspect: tip.width / Math.max(height, 0.01),
      angle,
      tip: tip.texture?.(!!shapeDynamics?.flipX && random() < 0.5, !!shapeDynamics?.flipY && random() < 0.5),
      color: { ...color, a: sample.color.a * varied(opacityDynamics, pen) },
      alpha: flow * varied(transfer?.flowDynamics, pen),
      grain: paper?.(texture!.textureEachTip ? varied(texture!.depthDynamics, pen, texture!.depthMinimum) : 1),
      mask: mask && { ...mask, angle: settings.dualBrush!.flip ? 360 * random() : 0 },
      mode,
    };
  }

  const brush: Brush<typeof params, void> = {
    params,
    mappings: { width: "none" },
    interval: settings.buildUp ? BUILD_UP_MS : undefined,
    wash: ({ opacity }) => opacity,
    spacing({ size, spacing }, sample) {
      const pen = posed(settings, sample);
      const diameter = sizeAt(size, pen) * controlled(sizeDynamics, pen, 0, minimumSize);
      // Photoshop keeps dabs a pixel apart, and the flow of its brushes is chosen for that.
      return stepFrom(sample, Math.max(spacing * diameter, Math.min(1, size / 8)));
    },
    memory: (setup) => tellLeftOut(setup, source.name, leftOut),
    begin({ params, random }) {
      const { colorDynamics } = settings;
      const strokeShift = colorDynamics && colorShift(colorDynamics, random);
      let [first, step]: [Sample | undefined, number] = [undefined, 0];
      const needsDirection = !!scatter || String(shapeDynamics?.angleDynamics.control).endsWith("direction");
      return spacedStroke(needsDirection, (actual, out) => {
        const sample = posed(settings, actual);
        const pen = { sample, first: first ??= sample, step: step++, random };
        const count = scatter ? within(scatter.count, 1, MAX_COUNT, 1) * varied(scatter.countDynamics, pen) : 1;
        for (let left = Math.max(Math.round(count), 1); left > 0; left--) {
          const shift = colorDynamics?.perTip ? colorShift(colorDynamics, random) : strokeShift;
          out.dab(dabFor(pen, params, shift?.(sample.color) ?? sample.color));
        }
      });
    },
  };
  return brush as Brush;
}

/** A scatter of 100% spreads the centres over one diameter: across the stroke, or in all directions. */
function offsetOf(scatter: NonNullable<AbrBrush["scatter"]>, pen: PenState, diameter: number): [number, number] {
  const { sample, step, random } = pen;
  const spread = within(scatter.scatterDynamics.jitter, 0, 10, 0) * controlled(scatter.scatterDynamics, sample, step);
  const distance = spread * diameter * (random() - 0.5);
  const heading = scatter.bothAxes ? 2 * Math.PI * random() : (sample.direction + 90) * Math.PI / 180;
  return [distance * Math.cos(heading), distance * Math.sin(heading)];
}

/** A brush's pose takes the place of what the pen reports. */
function posed({ brushPose: pose }: AbrBrush, sample: Sample): Sample {
  if (!pose) return sample;
  // A pose's tilt is a percentage.
  const tilt = (percent: number) => within(percent, -100, 100, 0) * 0.6;
  return {
    ...sample,
    ...pose.overridePressure && { pressure: within(pose.pressure, 0, 1, 1) },
    ...pose.overrideTiltX && { tiltX: tilt(pose.tiltX) },
    ...pose.overrideTiltY && { tiltY: tilt(pose.tiltY) },
    ...pose.overrideAngle && { rotation: wrapDegrees(within(pose.angle, -360, 360, 0)) },
  };
}

/** Picks one random change of colour. */
function colorShift(dynamics: NonNullable<AbrBrush["colorDynamics"]>, random: Random): (color: Color) => Color {
  const [hue, saturation, value] = [dynamics.hue, dynamics.saturation, dynamics.brightness]
    .map((jitter) => within(jitter, 0, 1, 0) * (2 * random() - 1));
  const purity = within(dynamics.purity, -1, 1, 0);
  return (color) => {
    const { h, s, v } = toHsv(color);
    const pure = s + purity * (purity > 0 ? 1 - s : s);
    return fromHsv({ h: wrapDegrees(h + 180 * hue), s: clamp(pure + saturation), v: clamp(v + value) }, color.a);
  };
}

/** A dual brush's second tip, as a mask on each dab of the first. */
function maskOf({ dualBrush }: AbrBrush, abr: Abr, size: number) {
  const tip = dualBrush && tipOf(dualBrush.shape, abr);
  if (!tip) return undefined;
  const texture = tip.texture?.(false, false) ?? roundTexture(1);
  return { texture, scale: within(dualBrush.shape.size, 1, MAX_SIZE, size) / size };
}

function leftOutOf(settings: AbrBrush, tip: PhotoshopTip, found: { hasPaper: boolean; hasMask: boolean }): string[] {
  const { shape, shapeDynamics, texture, dualBrush, colorDynamics, toolOptions: tool } = settings;
  const named = (word: unknown) => `"${printable(String(word))}"`;
  const toBackground = colorDynamics?.foregroundBackground;
  return [
    tip.leftOut,
    shape.spacingOn === false && "its dabs are spaced by distance, and not by the pen's speed",
    shapeDynamics?.brushProjection && "brush projection is left out",
    texture && !found.hasPaper && "its texture is not in the file",
    texture && found.hasPaper && !PAPER_MODES.includes(texture.blendMode) &&
    `its texture's mode ${named(texture.blendMode)} is taken as "multiply"`,
    dualBrush &&
    (found.hasMask
      ? "its second tip masks each dab, without its own spacing, scatter or mode"
      : "its second tip is not in the file"),
    toBackground && (toBackground.jitter > 0 || toBackground.control !== "off") &&
    "its colour does not vary toward a background colour",
    settings.noise && "noise is left out",
    settings.wetEdges && "wet edges are left out",
    tool && tool.type !== "brush" && `it is a ${tool.type}, and paints as a plain one`,
    tool && !MODES.has(tool.mode) && `its mode ${named(tool.mode)} is taken as "normal"`,
  ].filter((text) => typeof text === "string");
}
