import type { TouchInput } from "../../input/types.ts";
import type { EventDelivery, Outcome } from "./delivery.ts";
import { type Target, TouchEvent, type TouchPoint } from "./target.ts";

/** The fingers that belong to one target. */
interface Group {
  /** At first the target under the first finger, and then the target that accepted `begin`. */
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

/** A finger as it was at the end of a frame. */
type Snapshot = Omit<Finger, "group">;

const isGone = ({ state }: Snapshot) => state === "up" || state === "cancel";

/** Sorts fingers into groups, and gives each group's target one event a frame. */
export class TouchRouter {
  device: "screen" | "pad" = "screen";
  readonly #fingers = new Map<number, Finger>();
  /** Replaced and never changed, since a handler may send more input. */
  #groups: readonly Group[] = [];

  /** @param ended Is called for each finger that is gone, whether or not its last event got past the filters. */
  constructor(readonly delivery: EventDelivery, readonly ended: (input: TouchInput) => void) {}

  /** The target of a new finger on `under`: a descendant that already has fingers, or else `under` itself. */
  targetFor(under: Target): Target {
    const group = this.#groupAt(under);
    return group?.status === "active" && under.contains(group.target) ? group.target : under;
  }

  /**
   * Adds an input to the frame. The frame must have no other input of this finger.
   *
   * @param under Where a new finger lands.
   */
  add(input: TouchInput, under: Target): void {
    const { id, t, phase } = input;
    if (phase !== "down") return this.#change(this.#fingers.get(id), phase, input);
    // If a finger comes down twice, its lift was lost. This loops because the handler of that lift may send the same
    // id.
    while (this.#groups.some(({ fingers }) => fingers.some((finger) => finger.input.id === id))) {
      const stale = this.#fingers.get(id);
      if (stale) this.#change(stale, "up", { ...stale.input, t, phase: "up" });
      this.deliver();
    }
    this.#land(input, under);
  }

  /** Takes a finger from its target, who sees it canceled in the next event. */
  takeOver(id: number): void {
    const finger = this.#fingers.get(id);
    if (!finger) return;
    // If the target has not had this finger's `down` yet, it gets no event for it at all.
    if (finger.state === "down") finger.group.fingers = finger.group.fingers.filter((other) => other !== finger);
    this.#change(finger, "cancel", finger.input);
  }

  /** Ends the frame. */
  deliver(): void {
    for (const group of this.#groups) if (group.changed) this.#deliver(group);
  }

  /** Drops the touches that a target or its children own. */
  forget(target: Target): void {
    for (const group of this.#groups) if (target.contains(group.target)) this.#abandon(group);
  }

  #change(finger: Finger | undefined, state: TouchPoint["state"], input: TouchInput): void {
    if (!finger) return;
    finger.input = input;
    finger.state = state;
    finger.group.changed = true;
    if (isGone(finger)) this.#fingers.delete(input.id);
  }

  #groupAt(under: Target): Group | undefined {
    return this.#groups.find(({ target, status }) =>
      this.device === "pad" || target === under || (status === "active" && onOneBranch(target, under))
    );
  }

  #land(input: TouchInput, under: Target): void {
    let group = this.#groupAt(under);
    const primary = !group;
    if (!group) this.#groups = [...this.#groups, group = { target: under, status: "new", fingers: [], changed: true }];
    const finger: Finger = { input, state: "down", primary, group };
    group.fingers.push(finger);
    group.changed = true;
    this.#fingers.set(input.id, finger);
  }

  #deliver(group: Group): void {
    const frame: Snapshot[] = group.fingers.map(({ input, state, primary }) => ({ input, state, primary }));
    // The next frame is made ready first, since a handler may send more input.
    group.changed = false;
    if (frame.some(isGone)) group.fingers = group.fingers.filter((finger) => !isGone(finger));
    for (const finger of group.fingers) finger.state = "still";
    if (!group.fingers.length) this.#groups = this.#groups.filter((other) => other !== group);

    if (group.status === "new" && frame.length) this.#begin(group, frame);
    else if (group.status === "active") {
      const outcome = this.#offer(group.target, group.fingers.length ? "update" : "end", frame, true);
      if (outcome === "failed") this.#abandon(group);
    }
    for (const finger of frame) if (isGone(finger)) this.ended(finger.input);
  }

  /** Offers `begin` up the tree, until a target accepts it or has a group for these fingers to join. */
  #begin(group: Group, frame: readonly Snapshot[]): void {
    const under = group.target;
    group.status = "over";
    for (let target: Target | undefined = under; target; target = target.parent) {
      const related = this.#groups.find((other) =>
        other.status === "active" && (target === under ? onOneBranch(other.target, under) : other.target === target)
      );
      if (related) return this.#merge(group, related);
      // The target owns the touch while its handler runs, so that a handler that removes the target also drops the
      // touch.
      Object.assign(group, { target, status: "active" });
      const outcome = this.#offer(target, "begin", frame, target === under);
      if (outcome === "accepted") return;
      Object.assign(group, { target: under, status: "over" });
      if (outcome !== "ignored") return this.#abandon(group);
    }
  }

  #merge(group: Group, into: Group): void {
    this.#groups = this.#groups.filter((other) => other !== group);
    for (const finger of group.fingers) Object.assign(finger, { state: "down", primary: false, group: into });
    into.fingers.push(...group.fingers);
    this.#deliver(into);
  }

  #offer(target: Target, phase: TouchEvent["phase"], frame: readonly Snapshot[], first: boolean): Outcome {
    const { globalX, globalY } = target;
    const points = frame.map(({ input, state, primary }) => (
      { id: input.id, state, primary, x: input.x - globalX, y: input.y - globalY, input }
    ));
    return this.delivery.offer(new TouchEvent(target, phase, points, this.device), first);
  }

  #abandon(group: Group): void {
    group.status = "over";
    for (const { input } of group.fingers) this.ended(input);
  }
}

function onOneBranch(one: Target, other: Target): boolean {
  return one.contains(other) || other.contains(one);
}
