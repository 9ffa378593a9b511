// Loaded before the command, this prints the most memory that its process held, in bytes.
import { resourceUsage } from "node:process";

addEventListener("unload", () => {
  // On Linux, `maxRSS` starts from the size of the parent process.
  const status = Deno.build.os === "linux" ? Deno.readTextFileSync("/proc/self/status") : "";
  console.log(Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? resourceUsage().maxRSS) * 1024);
});
