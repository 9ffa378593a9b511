import { defineGesture, type PanData } from "nibhost/plugin";
import { type ContactGroup, watchContacts } from "./_contacts.ts";
import { consume, sources } from "./_params.ts";

/** The velocity is an average over about this many milliseconds. */
const SMOOTHING_MS = 40;

export default defineGesture({
  name: "pan",
  help: "Fingers that move together",
  params: {
    distance: { default: 10, min: 0, help: "Pixels to move before it starts" },
    minFingers: {
      default: 2,
      min: 1,
      max: 10,
      integer: true,
      help: "The minimum number of fingers; a pen or a mouse pans alone",
    },
    ...sources(false),
    consume: consume(true),
  },
  data: { x: 0, y: 0, fingers: 2, dx: 0, dy: 0, stepX: 0, stepY: 0, velocityX: 0, velocityY: 0 } satisfies PanData,
  begin(context) {
    const { params } = context;
    let state: "waiting" | "watching" | "panning" = "waiting";
    let originX = 0, originY = 0, dx = 0, dy = 0, fingers = 0;
    let velocity = new VelocityTracker(0);

    function data(stepX: number, stepY: number): PanData {
      const { x: velocityX, y: velocityY } = velocity;
      return { x: originX + dx, y: originY + dy, fingers, dx, dy, stepX, stepY, velocityX, velocityY };
    }

    return watchContacts(params, context, (group, out) => {
      const minContacts = group.kind === "touch" ? params.minFingers : 1;
      const enough = group.down >= minContacts;
      if (state !== "panning" && group.landed) {
        state = enough ? "watching" : "waiting";
        [originX, originY, dx, dy] = [group.x, group.y, 0, 0];
        velocity = new VelocityTracker(group.t);
        for (const contact of group.contacts) contact.anchor();
        return;
      }
      if (state === "waiting") return;

      let { stepX, stepY } = group;
      dx += stepX;
      dy += stepY;
      velocity.add(stepX, stepY, group.t);
      fingers = enough ? group.down : group.contacts.length;
      if (state === "watching") {
        if (!movesTogether(group, minContacts, params.distance)) return void (enough || out.cancel());
        state = "panning";
        // The first event reports all the movement so far as its step, so that the steps add up to the total.
        [stepX, stepY] = [dx, dy];
      }
      if (params.consume) out.consume();
      if (!enough) out.finish(data(stepX, stepY));
      else if (stepX || stepY) out.trigger(data(stepX, stepY));
    });
  },
});

/**
 * Whether at least `minContacts` contacts have moved `distance` in the same direction. If one moved the opposite way,
 * the travel of all of them is measured afresh from here.
 */
function movesTogether({ contacts }: ContactGroup, minContacts: number, distance: number): boolean {
  let x = 0, y = 0;
  for (const contact of contacts) {
    x += contact.x - contact.anchorX;
    y += contact.y - contact.anchorY;
  }
  const length = Math.sqrt(x * x + y * y);
  if (!length) return false;
  let along = 0, against = 0;
  for (const contact of contacts) {
    const travel = contact.travelAlong(x / length, y / length);
    if (travel > distance) along++;
    else if (travel < -distance) against++;
  }
  if (against) contacts.forEach((contact) => contact.anchor());
  return !against && along >= minContacts;
}

/** Tracks a smoothed velocity, in pixels a millisecond. */
class VelocityTracker {
  x = 0;
  y = 0;
  #known = false;
  #stepX = 0;
  #stepY = 0;

  constructor(private t: number) {}

  add(stepX: number, stepY: number, t: number): void {
    const elapsed = t - this.t;
    this.#stepX += stepX;
    this.#stepY += stepY;
    // A lift repeats the last position, which is no sign that the fingers slowed down.
    if (!elapsed || (!this.#stepX && !this.#stepY && elapsed > 0 && elapsed < SMOOTHING_MS)) return;
    if (elapsed > 0) {
      const weight = this.#known ? Math.min(elapsed / SMOOTHING_MS, 1) : 1;
      this.x += (this.#stepX / Math.max(elapsed, 0.01) - this.x) * weight;
      this.y += (this.#stepY / Math.max(elapsed, 0.01) - this.y) * weight;
      this.#known = true;
    }
    this.#stepX = this.#stepY = 0;
    this.t = t;
  }
}
