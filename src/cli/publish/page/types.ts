// What the command hands to a published page, and what the page and its worker say to each other.
import type { KeyWithParams } from "../../../plugins/kinds/preset.ts";
import type { FullParam, Params } from "../../../plugins/params.ts";
import type { Seed } from "../../../plugins/random.ts";

/** What the page's controls are made from. */
export interface PageSettings {
  version: 1;
  title: string;
  /** The start of the name of a saved picture. */
  name: string;
  seed: Seed;
  specs: Record<string, FullParam>;
  /** The values that the page starts with. */
  params: Params;
  frames: number;
  fps: number;
  accumulate: boolean;
  /** Canvas pixels. */
  width: number;
  height: number;
  scale: number;
}

/** The files that a page embeds. Their paths are not those of the machine that made it. */
export interface EmbeddedFiles {
  workingFolder: string;
  /** The path of each module that asks where it is. The bundle refers to them by index. */
  modules: string[];
  /** Where else a relative path is looked for. */
  codeFolders: string[];
  brushFolders: string[];
  /** In base 64, by path. */
  contents: Record<string, string>;
}

/** What the painting flags set on the host before the script draws. */
export interface HostSettings {
  size?: [width: number, height: number];
  background?: string;
  filters: readonly KeyWithParams[];
  brush: KeyWithParams;
  mappings: [channel: string, key: string, params?: Params][];
  color?: string;
  open?: string;
}

/** All that the worker is bundled with. */
export interface WorkerSettings {
  /** What errors call the script. */
  scriptName: string;
  title?: string;
  frames: number;
  fps: number;
  host: HostSettings;
  files: EmbeddedFiles;
  /** See scaled_pictures.ts. */
  scaledPictures: Record<string, string>;
}

/** The page first sends `start`. Each later request gets one answer, in order. */
export type Request =
  | { type: "start"; seed: Seed; params: Record<string, unknown>; scale: number }
  | { type: "frame" | "png"; frame: number };

/** A message from the worker. After an `error` it answers no more. */
export type Reply =
  | { type: "ready" }
  | { type: "progress"; share: number }
  | { type: "error"; message: string }
  | { type: "frame"; width: number; height: number; data: Uint8Array }
  | { type: "png"; data: Uint8Array };
