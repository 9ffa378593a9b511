export type { RecordingOptions } from "./recordings/options.ts";
export { readRecording } from "./recordings/read.ts";
export { writeRecording } from "./recordings/write.ts";
