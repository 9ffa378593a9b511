/** The failures that callers tell apart. `forbidden` is Deno's own permissions, and `denied` the system's. */
export type FileErrorKind = "missing" | "folder" | "denied" | "forbidden";

/** By the error's `name` in Deno, or its `code` in Node. */
const KINDS = new Map<unknown, FileErrorKind>([
  ["NotFound", "missing"],
  ["ENOENT", "missing"],
  ["NotADirectory", "missing"],
  ["ENOTDIR", "missing"],
  ["IsADirectory", "folder"],
  ["EISDIR", "folder"],
  ["PermissionDenied", "denied"],
  ["EACCES", "denied"],
  ["EPERM", "denied"],
  ["NotCapable", "forbidden"],
]);

const DESCRIPTIONS: Record<FileErrorKind, string> = {
  missing: "there is no such file; check the path",
  folder: "it is a folder; name a file",
  denied: "permission is denied; check the file's owner and mode",
  forbidden: "this process may not read it; under --sandbox, put it beside the code",
};

/** Which of the usual failures an error from a file operation is, if any. */
export function fileErrorKind(error: unknown): FileErrorKind | undefined {
  return KINDS.get(Object(error).name) ?? KINDS.get(Object(error).code);
}

/** The system's own words for a failure, such as `No space left on device`, if the error is from the system. */
export function systemMessage(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  return (/^(.*) \(os error \d+\)/.exec(error.message) ?? /^E[A-Z]+: ([^,]*)/.exec(error.message))?.[1];
}

/** Says why a file could not be read, with the remedy, in place of the system's wording. */
export function describeFileError(error: unknown): string {
  const kind = fileErrorKind(error);
  return kind ? DESCRIPTIONS[kind] : systemMessage(error) ?? (error instanceof Error ? error.message : String(error));
}
