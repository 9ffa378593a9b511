import { defineGesture, type PinchData } from "nibhost/plugin";
import { type ContactGroup, watchContacts } from "./_contacts.ts";
import { consume } from "./_params.ts";

/** Fingers nearer than this many pixels count as this far apart, and have no angle. */
const MIN_SPAN = 1;

export default defineGesture({
  name: "pinch",
  help: "Two fingers that spread, close or turn",
  params: {
    scale: { default: 0.1, min: 0, help: "The fraction by which the fingers' distance must change" },
    rotation: { default: 10, min: 0, help: "The degrees of rotation that also start a pinch" },
    distance: { default: 4, min: 0, help: "Changes of fewer pixels are ignored, however near the fingers are" },
    consume: consume(true),
  },
  data: { scale: 1, rotation: 0, stepScale: 1, stepRotation: 0, startX: 0, startY: 0, x: 0, y: 0 } satisfies PinchData,
  begin(context) {
    const { params } = context;
    const step = new PinchStep();
    let state: "waiting" | "watching" | "pinching" = "waiting";
    let scale = 1, rotation = 0, startX = 0, startY = 0, x = 0, y = 0;

    function isPinch(): boolean {
      const stretched = Math.abs(step.span - step.span / scale);
      const swept = Math.abs(rotation) * Math.PI / 180 * step.span;
      return (Math.abs(scale - 1) >= params.scale && stretched > params.distance) ||
        (Math.abs(rotation) >= params.rotation && swept > params.distance);
    }

    return watchContacts({ touch: true }, context, (group, out) => {
      const enough = group.down >= 2;
      if (state !== "pinching" && group.landed) {
        state = enough ? "watching" : "waiting";
        [scale, rotation, startX, startY, x, y] = [1, 0, group.x, group.y, group.x, group.y];
        return;
      }
      if (state === "waiting") return;

      // As one of two fingers lifts, sensors often report a false jump of the other toward it.
      if (group.down === 1) group.discardMovement();
      step.measure(group);
      let { scale: stepScale, rotation: stepRotation } = step;
      scale *= stepScale;
      rotation += stepRotation;
      x += group.stepX;
      y += group.stepY;
      if (state === "watching") {
        if (!isPinch()) return void (enough || out.cancel());
        state = "pinching";
        // The first event reports all the movement so far as its step, so that the steps add up to the total.
        [stepScale, stepRotation] = [scale, rotation];
      }
      if (params.consume) out.consume();
      const data = { scale, rotation, stepScale, stepRotation, startX, startY, x, y };
      if (!enough) out.finish(data);
      else if (stepScale !== 1 || stepRotation || group.stepX || group.stepY) out.trigger(data);
    });
  },
});

/** How the fingers that were down both before and after a step spread and turned about their middle. */
class PinchStep {
  scale = 1;
  /** Degrees clockwise. */
  rotation = 0;
  /** Twice their root-mean-square distance from the middle: for two fingers, the distance between them. */
  span = MIN_SPAN;

  measure({ contacts, stepX, stepY }: ContactGroup): void {
    let count = 0, middleX = 0, middleY = 0;
    for (const { x, y, landed } of contacts) {
      if (landed) continue;
      middleX += x;
      middleY += y;
      count++;
    }
    middleX /= count;
    middleY /= count;

    let before = 0, after = 0, dot = 0, cross = 0;
    for (const { x, y, lastX, lastY, landed } of contacts) {
      if (landed) continue;
      const x0 = lastX - middleX + stepX, y0 = lastY - middleY + stepY;
      const x1 = x - middleX, y1 = y - middleY;
      before += x0 * x0 + y0 * y0;
      after += x1 * x1 + y1 * y1;
      dot += x0 * x1 + y0 * y1;
      cross += x0 * y1 - y0 * x1;
    }
    const lastSpan = Math.max(2 * Math.sqrt(before / count) || 0, MIN_SPAN);
    this.span = Math.max(2 * Math.sqrt(after / count) || 0, MIN_SPAN);
    this.scale = this.span / lastSpan;
    this.rotation = Math.min(lastSpan, this.span) > MIN_SPAN ? Math.atan2(cross, dot) * 180 / Math.PI : 0;
  }
}
