// The environment under --sandbox: Deno with almost no permissions. Its parent writes the files and runs the codecs.
import { EnvironmentError } from "../errors.ts";
import type { ProjectResolver } from "../project/hooks.ts";
import { isSelfContained } from "../project/scan.ts";
import { bytesOf, mapPieces } from "../streams.ts";
import { systemEnvironment as system } from "../system/mod.ts";
import type { Bitmap, Environment, Size } from "../types.ts";
import { askParent, streamToParent } from "./parent.ts";
import type { Message } from "./wire.ts";

const NOT_INSTALLED = "--sandbox fetches nothing, and reads only the code's own folder and the packages that its " +
  'project has installed; run "npm install" or "deno install" there first';

const loadHooks = (): Promise<typeof import("../project/hooks.ts")> => import("../project/hooks.ts" as string);

/** This process may not read the project's config files, so its parent resolves its imports. */
const parentResolver: ProjectResolver = {
  resolve(specifier, parent, kind) {
    const url = askParent("resolve", { data: { specifier, parent, kind } }).data as string | undefined;
    if (!url && /^(npm|jsr|https?):/.test(specifier)) throw new EnvironmentError(NOT_INSTALLED);
    return url;
  },
  explainMissing: () => NOT_INSTALLED,
};

export const sandboxEnvironment: Environment = {
  ...system,
  files: {
    ...system.files,
    write: async (path, pieces) => void await streamToParent("write", path, mapPieces(pieces, (bytes) => ({ bytes }))),
    outputExists: (path) => askParent("exists", { data: path }).data === true,
    openTemporary() {
      const file = askParent("openTemporary", {}).data;
      return {
        read: (bytes, position) =>
          bytes.set(askParent("readTemporary", { data: { file, position, length: bytes.length } }).bytes!),
        write: (bytes, position) => void askParent("writeTemporary", { data: { file, position }, bytes }),
        close: () => void askParent("closeTemporary", { data: { file } }),
      };
    },
  },
  codecs: {
    ...system.codecs,
    // The parent checks the picture's size.
    decodePicture(bytes, { size }) {
      const answer = askParent("decode", { data: size && { width: size.width, height: size.height }, bytes });
      return Promise.resolve(answer.data ? toBitmap(answer) : undefined);
    },
    encodePicture({ width, height, data }, format, quality) {
      const request = { data: { width, height, format, quality }, bytes: bytesOf(data) };
      return Promise.resolve(askParent("encode", request).bytes!);
    },
    encodeVideo: async (frames, options) =>
      (await streamToParent("video", options, mapPieces(frames, toMessage))).bytes!,
  },
  modules: {
    ...system.modules,
    async import(url) {
      if (!isSelfContained(url)) await (await loadHooks()).resolveImportsWith(parentResolver);
      return await system.modules.import(url);
    },
    findPackage(specifier, folder) {
      const parent = system.paths!.toFileUrl(system.paths!.join(folder, "package.json")).href;
      const url = askParent("resolve", { data: { specifier, parent, kind: "plugin" } }).data;
      return Promise.resolve(url ? new URL(url as string) : undefined);
    },
    reword,
  },
  createCanvas() {
    throw new EnvironmentError("The skia 2D context needs FFI, which --sandbox does not allow");
  },
  print: (text) => void askParent("print", { data: text }),
  drawLabel: (label) => Promise.resolve(toBitmap(askParent("label", { data: label }))),
};

/** A picture as a message, for either side of the connection. */
export function toMessage({ width, height, data }: Bitmap): Message {
  return { data: { width, height }, bytes: bytesOf(data) };
}

function toBitmap({ data, bytes }: Message): Bitmap {
  return { ...data as Size, data: bytes! };
}

/** Rewrites Deno's messages, which suggest flags that nibhost does not have. */
function reword(message: string): string {
  if (
    /lockfile is out of date|--cached-only is specified|^Could not find constraint|^Failed loading .* for package/.test(
      message,
    )
  ) {
    return `it imports a package that is not installed: ${NOT_INSTALLED}`;
  }
  return message.replace(/, run again with the --allow-\w+ flag/, ", which --sandbox does not allow");
}
