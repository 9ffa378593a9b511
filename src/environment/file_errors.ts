/** Says why a file could not be read, with the remedy, in place of the system's wording. */
export function describeFileError(error: unknown): string {
  const { NotFound, NotADirectory, IsADirectory, PermissionDenied } = Deno.errors;
  if (error instanceof NotFound || error instanceof NotADirectory) return "there is no such file; check the path";
  if (error instanceof IsADirectory) return "it is a folder; name a file";
  if (error instanceof Deno.errors.NotCapable) {
    return "this process may not read it; under --sandbox, put it beside the code";
  }
  if (error instanceof PermissionDenied) return "permission is denied; check the file's owner and mode";
  return error instanceof Error ? error.message.replace(/ \(os error \d+\).*/s, "") : String(error);
}
