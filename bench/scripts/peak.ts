// Loaded before the command, this prints the most memory that its process held, in bytes.
import { resourceUsage } from "node:process";

addEventListener("unload", () => console.log(resourceUsage().maxRSS * 1024));
