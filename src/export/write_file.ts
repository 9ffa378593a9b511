import { environment, EnvironmentError, fileErrorKind } from "../environment/mod.ts";
import { systemMessage } from "../environment/file_errors.ts";
import { RenderError } from "../render/errors.ts";

/** A file's content: whole, or in pieces that are written as they come. */
export type Content = string | Uint8Array | AsyncIterable<Uint8Array>;

/** Writes a file so that a failure never spoils the one that was there, and says in plain words why it failed. */
export async function writeFileSafely(path: string, content: Content): Promise<void> {
  try {
    await environment.files.write(path, piecesOf(content));
  } catch (error) {
    throw explain(path, error);
  }
}

/** Any content, as pieces of bytes. */
export async function* piecesOf(content: Content): AsyncGenerator<Uint8Array> {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  yield* bytes instanceof Uint8Array ? [bytes] : bytes;
}

function explain(path: string, error: unknown): unknown {
  const refuse = (cause: string) => new RenderError(`Cannot write ${path}: ${cause}`, { cause: error });
  // The sandbox's parent has already named the file.
  if (error instanceof EnvironmentError) return error.message.startsWith("Cannot ") ? error : refuse(error.message);
  const kind = fileErrorKind(error);
  if (kind === "missing") return refuse("its folder does not exist; create it first");
  if (kind === "denied") return refuse("permission is denied; choose another folder");
  const cause = systemMessage(error);
  return cause ? new Error(`Cannot write ${path}: ${cause.toLowerCase()}`, { cause: error }) : error;
}
