import { defineGesture, type SwipeData, wrapDegrees } from "nibhost/plugin";
import { type Hand, watchHand } from "./_hand.ts";
import { consume, FINGERS, sources } from "./_params.ts";

const DIRECTIONS = ["right", "down", "left", "up"] as const;
/** The path is measured in legs of this many pixels, so that a tremble is neither length nor movement. */
const LEG = 8;

export default defineGesture({
  name: "swipe",
  help: "A quick, straight move, then a lift",
  params: {
    distance: { default: 50, min: 0, help: "Fewest pixels from start to end" },
    speed: { default: 0.3, min: 0, help: "Least average speed, in pixels a millisecond" },
    straightness: { default: 0.9, min: 0, max: 1, help: "Least distance from start to end, over the path's length" },
    pause: { default: 200, min: 0, help: "Most milliseconds of rest before the lift" },
    fingers: FINGERS,
    ...sources(false),
    consume: consume(false),
  },
  data: { direction: "right", angle: 0, fingers: 1 } as SwipeData,
  begin(context) {
    const { params } = context;
    let dx = 0, dy = 0, legX = 0, legY = 0, length = 0;
    /** When the hand was last at its start, and when it last ended a leg. */
    let leftAt = 0, movedAt = 0;

    function isSwipe({ t, contacts }: Hand): boolean {
      const distance = Math.hypot(dx, dy);
      return distance > 0 && distance >= params.distance &&
        distance >= params.speed * (movedAt - leftAt) &&
        distance >= params.straightness * (length + Math.hypot(legX, legY)) - 1e-6 &&
        t - movedAt <= params.pause &&
        (!params.fingers || params.fingers === contacts.length) &&
        // The middle of a lopsided pinch moves too, but not every finger goes with it.
        contacts.every((contact) => contact.travelAlong(dx / distance, dy / distance) >= distance / 4);
    }

    return watchHand(params, context, (hand, out) => {
      if (!hand.whole) return;
      if (hand.begins) {
        dx =
          dy =
          legX =
          legY =
          length =
            0;
      }
      dx += hand.stepX;
      dy += hand.stepY;
      legX += hand.stepX;
      legY += hand.stepY;
      const leg = Math.sqrt(legX * legX + legY * legY);
      if (leg >= LEG) {
        length += leg;
        legX = legY = 0;
        movedAt = hand.t;
      } else if (!length) leftAt = movedAt = hand.t;

      if (!hand.lifted) return;
      if (!isSwipe(hand)) return out.cancel();
      const angle = wrapDegrees(Math.atan2(dy, dx) * 180 / Math.PI);
      if (params.consume) out.consume();
      out.finish({ direction: DIRECTIONS[Math.round(angle / 90) % 4], angle, fingers: hand.contacts.length });
    });
  },
});
