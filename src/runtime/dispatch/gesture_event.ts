import { DispatchEvent, type Gesture, type Target } from "./target.ts";

/** One state of a gesture, with its handler's response. */
export class GestureEvent<Data> extends DispatchEvent implements Gesture<Data> {
  /** Whether the handler called `cancelOthers`. */
  exclusive = false;

  constructor(
    target: Target,
    readonly name: string,
    readonly state: Gesture["state"],
    readonly data: Data,
    readonly t: number,
  ) {
    super(target);
  }

  cancelOthers(): void {
    this.exclusive = true;
  }
}
