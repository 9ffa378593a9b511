// The thread that compresses and writes journals, so that drawing never waits for either, and a plugin that hangs cannot
// hold back the strokes before it. This file is both its code and the window's way to talk to it.
import type { CanvasSettings } from "./state.ts";
import { JournalWriter, type Update } from "./writer.ts";

const NAME = "nibhost-journal";

type Request =
  | { do: "begin" | "resume"; stem: string; canvas: CanvasSettings }
  | { do: "add"; update: Update }
  | { do: "sync" }
  | { do: "close"; keep: boolean };

/** The answer to the oldest request that has none; or news of the disk. */
type Message = { answer: boolean } | { problem: string | undefined };

/** Handles requests in order, for one journal at a time. */
export class JournalThread {
  readonly #worker = new Worker(import.meta.url, { type: "module", name: NAME });
  readonly #waiting: ((answer: boolean) => void)[] = [];
  #failed = false;
  readonly #ignore = () => {};

  /** @param onProblem Is called with why the journal cannot be written, and `undefined` when it has caught up again. */
  constructor(onProblem: (cause?: string) => void) {
    // Under a limit on the size of files, a write past it would end the process in place of failing.
    if (Deno.build.os !== "windows") Deno.addSignalListener("SIGXFSZ", this.#ignore);
    this.#worker.onmessage = ({ data }: MessageEvent<Message>) =>
      "answer" in data ? this.#waiting.shift()?.(data.answer) : onProblem(data.problem);
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.#failed = true;
      for (const resolve of this.#waiting.splice(0)) resolve(false);
      onProblem(event.message);
    };
  }

  /** Sends a request, and resolves with whether it worked. The tiles of an update are handed over, not copied. */
  ask(request: Request): Promise<boolean> {
    if (this.#failed) return Promise.resolve(false);
    const tiles = request.do === "add" ? request.update.change.tiles : [];
    this.#worker.postMessage(request, tiles.flatMap(({ data }) => data ? [data.buffer as ArrayBuffer] : []));
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  /** Ends the thread. Close its journal first. */
  end(): void {
    this.#worker.terminate();
    if (Deno.build.os !== "windows") Deno.removeSignalListener("SIGXFSZ", this.#ignore);
  }
}

function serve(scope: Pick<Worker, "postMessage" | "onmessage">): void {
  const send = (message: Message) => scope.postMessage(message);
  let writer: JournalWriter | undefined;
  async function handle(request: Request): Promise<boolean> {
    if (request.do === "add") writer?.add(request.update);
    else if (request.do === "sync") return await writer?.sync() ?? false;
    else if (request.do === "close") {
      return await writer?.close(request.keep).finally(() => writer = undefined) ?? false;
    } else {
      const next = new JournalWriter(request.stem, request.canvas, (problem) => send({ problem }));
      if (request.do === "resume" && !next.lock()) return false;
      writer = next;
      if (request.do === "resume") next.resume();
    }
    return true;
  }
  let turn = Promise.resolve();
  scope.onmessage = ({ data }) => {
    const fail = (error: Error) => (send({ problem: error.message }), false);
    turn = turn.then(() => handle(data)).catch(fail).then((answer) => send({ answer }));
  };
}

if (Reflect.get(globalThis, "name") === NAME) serve(globalThis as unknown as Worker);
