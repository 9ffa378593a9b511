// What passes between the window and the process that draws its script. Requests are lines of JSON on that process's
// standard input. Its replies are lines on its standard output, after a mark that tells them from what the script prints.
import type { DrawnFrame, ScriptInfo } from "../../live/script/types.ts";
import type { StoredPicture } from "../stored/record.ts";

/** Names the file through which each frame is passed. It makes `run` serve a window. */
export const FRAME_FILE_VARIABLE = "NIBHOST_FRAME_FILE";

/** What comes before each reply. */
export const REPLY_MARK = "\0nibhost-reply\0";

/** An error, as much of it as the window needs. */
export interface Failure {
  readonly message: string;
  /** Whether it is about bad input, which gives exit code 2. */
  readonly isRefusal: boolean;
}

/** A reply. Each request ends with `drawn` or `failed`. */
export type Reply =
  | { readonly type: "ready" }
  | { readonly type: "started"; readonly info: ScriptInfo }
  | { readonly type: "progress"; readonly share: number }
  | { readonly type: "imported" | "picture"; readonly path: string }
  | { readonly type: "notice"; readonly text: string }
  | { readonly type: "stray" | "failed"; readonly failure: Failure }
  | { readonly type: "drawn"; readonly shouldRestart: boolean };

/** What the frame's file holds, as V8 serializes it. */
export interface FrameFile extends Omit<DrawnFrame, "metadata"> {
  readonly stored: StoredPicture;
}

/** The lines of a stream of text. */
export async function* linesOf(stream: ReadableStream<Uint8Array<ArrayBuffer>>): AsyncGenerator<string> {
  let rest = "";
  for await (const text of stream.pipeThrough(new TextDecoderStream())) {
    const lines = (rest + text).split("\n");
    rest = lines.pop()!;
    yield* lines;
  }
  if (rest) yield rest;
}
