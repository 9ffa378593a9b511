// The flag `--from`, which `run` and `live` share.
import type { Call, Flag } from "../command.ts";

/** The flags of a command that can take its settings from a picture. */
export const FROM_FLAGS: Record<string, Flag> = {
  from: { value: "PICTURE", help: "Reuse the seed, params, size and other settings of an earlier output" },
  without: { value: "FLAG", repeat: true, help: "With --from: ignore one of the stored settings, such as crop-marks" },
};

/** A command line with the settings of its `--from` picture added, wherever it gives none of its own. */
export async function withStoredSettings(call: Call): Promise<Call> {
  if (call.has("without") && !call.has("from")) throw call.wrong("--without needs --from PICTURE");
  if (!call.has("from")) return call;
  const { restoreSettings }: typeof import("./restore.ts") = await import("./restore.ts" as string);
  return await restoreSettings(call);
}
