// Import this file before skia-canvas draws or decodes. On a Linux system without fontconfig's settings, such as a small
// container, skia-canvas prints "Fontconfig error" even when no text is drawn. This gives it settings of our own.
import { existsSync } from "node:fs";
import { env, platform } from "node:process";
import { fileURLToPath } from "node:url";

try {
  if (platform === "linux" && !existsSync("/etc/fonts/fonts.conf") && !env.FONTCONFIG_PATH) {
    env.FONTCONFIG_FILE ??= fileURLToPath(new URL("fonts.conf", import.meta.url));
  }
} catch {
  // Without permission to look, fontconfig is left as it is.
}
