import type { TouchInput } from "../../input/types.ts";
import type { Courier, Outcome } from "./courier.ts";
import { TouchEvent, type TouchPoint } from "./events.ts";
import type { Target } from "./target.ts";

/** The fingers that one target has. */
interface Group {
  /** Where the first finger landed, and then whoever accepted `begin`. */
  target: Target;
  /** `new` until `begin` is offered; `over` if nobody accepted it, or its owner failed or was removed. */
  status: "new" | "active" | "over";
  fingers: Finger[];
  changed: boolean;
}

interface Finger {
  input: TouchInput;
  state: TouchPoint["state"];
  primary: boolean;
  group: Group;
}

/** Sorts fingers into groups, and gives each group's target one event a frame. */
export class TouchRouter {
  device: "screen" | "pad" = "screen";
  readonly #fingers = new Map<number, Finger>();
  #groups: Group[] = [];

  /** @param ended Is told of each finger that is gone, whether or not its last event got past the filters. */
  constructor(readonly courier: Courier, readonly ended: (input: TouchInput) => void) {}

  /**
   * Adds an input to the frame.
   *
   * @param under Where a new finger lands.
   */
  add(input: TouchInput, under: Target): void {
    const finger = this.#fingers.get(input.id);
    if (input.phase === "down") {
      // A finger that lands again was lifted unseen.
      if (finger) this.add({ ...finger.input, t: input.t, phase: "up" }, under);
      // An event shows each finger once.
      if (this.#groups.some(({ fingers }) => fingers.some((other) => other.input.id === input.id))) this.deliver();
      return this.#land(input, under);
    }
    if (!finger) return;
    if (finger.state === "down") this.deliver();
    finger.input = input;
    finger.state = input.phase;
    finger.group.changed = true;
    if (input.phase !== "move") this.#fingers.delete(input.id);
  }

  /** Takes a finger from its target, who sees it canceled in the next event. */
  takeOver(id: number): void {
    const finger = this.#fingers.get(id);
    if (!finger) return;
    this.#fingers.delete(id);
    if (finger.state === "down") {
      finger.group.fingers = finger.group.fingers.filter((other) => other !== finger);
    } else {
      finger.state = "cancel";
      finger.group.changed = true;
    }
  }

  /** Ends the frame. */
  deliver(): void {
    for (const group of this.#groups) {
      if (!group.changed || !group.fingers.length) continue;
      const { fingers } = group;
      const states = fingers.map(({ state }) => state);
      // The next frame is made ready first, since a handler may send more input.
      group.changed = false;
      group.fingers = fingers.filter(({ state }) => state !== "up" && state !== "cancel");
      for (const finger of fingers) finger.state = "still";

      const offer = (target: Target, phase: TouchEvent["phase"], first: boolean): Outcome => {
        const { globalX, globalY } = target;
        const points = fingers.map(({ input, primary }, i) => (
          { id: input.id, state: states[i], primary, x: input.x - globalX, y: input.y - globalY, input }
        ));
        return this.courier.offer(new TouchEvent(target, phase, points, this.device), first);
      };
      if (group.status === "new") this.#begin(group, offer);
      else if (
        group.status === "active" && offer(group.target, group.fingers.length ? "update" : "end", true) === "failed"
      ) {
        group.status = "over";
      }
      for (const finger of fingers) {
        if (group.status === "over" || !group.fingers.includes(finger)) this.ended(finger.input);
      }
    }
    if (this.#groups.some(({ fingers }) => !fingers.length)) {
      this.#groups = this.#groups.filter(({ fingers }) => fingers.length);
    }
  }

  /** Drops the touches that a target or its children own. */
  forget(target: Target): void {
    for (const group of this.#groups) if (target.contains(group.target)) group.status = "over";
  }

  #land(input: TouchInput, under: Target): void {
    let group = this.#groups.find(({ target, status, fingers }) =>
      fingers.length &&
      (this.device === "pad" || target === under ||
        (status !== "over" && (target.contains(under) || under.contains(target))))
    );
    const primary = !group;
    if (!group) this.#groups = [...this.#groups, group = { target: under, status: "new", fingers: [], changed: true }];
    const finger: Finger = { input, state: "down", primary, group };
    group.fingers.push(finger);
    group.changed = true;
    this.#fingers.set(input.id, finger);
  }

  /** Offers `begin` up the tree. If it reaches a target that already has fingers, these join them. */
  #begin(group: Group, offer: (target: Target, phase: "begin", first: boolean) => Outcome): void {
    group.status = "over";
    for (let target: Target | undefined = group.target; target; target = target.parent) {
      const other = this.#groups.find((other) => other.status === "active" && other.target === target);
      if (other?.fingers.length) return this.#merge(group, other);
      const outcome = offer(target, "begin", target === group.target);
      if (outcome === "accepted") Object.assign(group, { target, status: "active" });
      if (outcome !== "ignored") return;
    }
  }

  #merge(group: Group, into: Group): void {
    for (const finger of group.fingers) Object.assign(finger, { state: "down", primary: false, group: into });
    into.fingers.push(...group.fingers);
    into.changed = true;
    group.fingers = [];
    this.deliver();
  }
}
