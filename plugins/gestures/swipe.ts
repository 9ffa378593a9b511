import { defineGesture, type SwipeData, wrapDegrees } from "nibhost/plugin";
import { type ContactGroup, watchContacts } from "./_contacts.ts";
import { consume, FINGERS, sources } from "./_params.ts";

const DIRECTIONS = ["right", "down", "left", "up"] as const;
/** The path is measured in segments of this many pixels, so that jitter counts as neither length nor movement. */
const SEGMENT_PIXELS = 8;

export default defineGesture({
  name: "swipe",
  help: "A quick, straight move, then a lift",
  params: {
    distance: { default: 50, min: 0, help: "Minimum pixels from start to end" },
    speed: { default: 0.3, min: 0, help: "Minimum average speed, in pixels per millisecond" },
    straightness: { default: 0.9, min: 0, max: 1, help: "Minimum ratio of straight distance to path length" },
    pause: { default: 200, min: 0, help: "Maximum milliseconds of rest before the lift" },
    fingers: FINGERS,
    ...sources(false),
    consume: consume(false),
  },
  data: { direction: "right", angle: 0, fingers: 1 } as SwipeData,
  begin(context) {
    const { params } = context;
    let dx = 0, dy = 0, segmentX = 0, segmentY = 0, length = 0;
    /** The last time that the contacts were still at their start, and the last time that they completed a segment. */
    let leftAt = 0, movedAt = 0;

    function isSwipe({ t, contacts }: ContactGroup): boolean {
      const distance = Math.hypot(dx, dy);
      return distance > 0 && distance >= params.distance &&
        distance >= params.speed * (movedAt - leftAt) &&
        distance >= params.straightness * (length + Math.hypot(segmentX, segmentY)) - 1e-6 &&
        t - movedAt <= params.pause &&
        (!params.fingers || params.fingers === contacts.length) &&
        // The middle of a lopsided pinch moves too, but not every finger goes with it.
        contacts.every((contact) => contact.travelAlong(dx / distance, dy / distance) >= distance / 4);
    }

    return watchContacts(params, context, (group, out) => {
      if (!group.seenFromStart) return;
      if (group.begins) {
        dx = dy = 0;
        segmentX = segmentY = length = 0;
      }
      dx += group.stepX;
      dy += group.stepY;
      segmentX += group.stepX;
      segmentY += group.stepY;
      const segment = Math.sqrt(segmentX * segmentX + segmentY * segmentY);
      if (segment >= SEGMENT_PIXELS) {
        length += segment;
        segmentX = segmentY = 0;
        movedAt = group.t;
      } else if (!length) leftAt = movedAt = group.t;

      if (!group.lifted) return;
      if (!isSwipe(group)) return out.cancel();
      const angle = wrapDegrees(Math.atan2(dy, dx) * 180 / Math.PI);
      if (params.consume) out.consume();
      out.finish({ direction: DIRECTIONS[Math.round(angle / 90) % 4], angle, fingers: group.contacts.length });
    });
  },
});
