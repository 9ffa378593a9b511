import { buttonBit, type PenDirection, type PenInput, type RawInput } from "nibhost/plugin";

/** What a pen's report says beside its time and its contact. */
export type PenReading = Omit<PenInput, "t" | "kind" | "phase" | "button" | "buttons"> & PenDirection;

/** Turns a log's reports of one pen's state into inputs, which tell of changes: proximity, contact and buttons. */
export class PenReports {
  /** The latest reading, while the pen is near. */
  #reading: PenReading | undefined;
  #isDown = false;
  #barrel = 0;

  constructor(private readonly inputs: RawInput[]) {}

  /** The latest reading, or `undefined` if the pen is away. */
  get reading(): PenReading | undefined {
    return this.#reading;
  }

  /** Whether the pen touches the tablet. */
  get isDown(): boolean {
    return this.#isDown;
  }

  /** Adds one report. A pen that was away, or that has been turned over, comes near first. */
  report(t: number, reading: PenReading, touches: boolean): void {
    if (this.#reading && this.#reading.end !== reading.end) this.leave(t);
    const arrives = !this.#reading;
    this.#reading = reading;
    if (arrives) this.#send(t, "enter");
    if (touches !== this.#isDown) this.#setContact(t, touches);
    else if (!arrives) this.#send(t, "move");
  }

  /** Presses or releases a button on the barrel, which has its number in Pointer Events. */
  press(t: number, button: number, isHeld: boolean): void {
    if (!this.#reading || isHeld === Boolean(this.#barrel & buttonBit(button))) return;
    this.#barrel ^= buttonBit(button);
    this.#send(t, "button").button = button;
  }

  /** Takes the pen away, at its last position. */
  leave(t: number): void {
    if (!this.#reading) return;
    if (this.#reading.pressure) this.#reading = { ...this.#reading, pressure: 0 };
    if (this.#isDown) this.#setContact(t, false);
    this.#barrel = 0;
    this.#send(t, "leave");
    this.#reading = undefined;
  }

  #setContact(t: number, touches: boolean): void {
    this.#isDown = touches;
    this.#send(t, touches ? "down" : "up").button = this.#contactButton();
  }

  #contactButton(): number {
    return this.#reading!.end === "eraser" ? 5 : 0;
  }

  #send(t: number, phase: PenInput["phase"]): PenInput {
    const buttons = this.#barrel | (this.#isDown ? buttonBit(this.#contactButton()) : 0);
    const input: PenInput = { t, kind: "pen", phase, ...this.#reading!, buttons };
    this.inputs.push(input);
    return input;
  }
}
