// Kinds of file that people bring and nibhost does not read. Each is refused under its own name, with what to do.
import { environment } from "../../environment/mod.ts";
import type { FileContent } from "../../plugins/kinds/format.ts";
import { headOf } from "./content.ts";

const RECORD_AGAIN = `record the device with "libinput record" or evemu-record`;
const AS_TABLE = "save its points as a .csv table with the columns t, x, y and pressure";
const AS_PICTURE = "it holds no pen input; to paint on a picture, give it with --open";

/** What each kind's start looks like, its name, and the remedy. The first that matches counts. */
const KINDS: readonly [signature: RegExp, name: string, remedy: string][] = [
  [/^[> \t]*EVENT type \d+ \(\w+\)/m, "a log of xinput test-xi2", RECORD_AGAIN],
  [/^[> \t]*(motion|proximity (in|out)|button (press|release) +\d+) +a\[\d+\]=/m, "a log of xinput test", RECORD_AGAIN],
  [/Virtual core pointer\s+id=\d/, "a list of devices from xinput", RECORD_AGAIN],
  [/^[> \t]*(MotionNotify|ButtonPress) event, serial \d/m, "a log of xev", RECORD_AGAIN],
  [
    /^R: \d+( [\da-f]{2}){4}|^E: \d+\.\d+ \d+( [\da-f]{2}){3}/m,
    "a recording of hid-recorder",
    `play it with hid-replay, and ${RECORD_AGAIN}`,
  ],
  [/^[> \t]*\d{3}:\d{3}:\d{3}:(STREAM|DESCRIPTOR)/m, "a log of usbhid-dump", RECORD_AGAIN],
  [/^\[ *\d+[.,]\d+\] .{0,40}\b(wl|zwp)_\w+[@#]\d+\./m, "a log of WAYLAND_DEBUG", RECORD_AGAIN],
  [
    /^(\[ *\d+\.\d+\] )?(\/dev\/input\/event\d+: )?(EV_ABS +ABS_\w+ +|0003 00[\da-f]{2} )[\da-f]{8}\b/m,
    "a log of Android's getevent",
    "record the device with evtest",
  ],
  [/^Kernel: +\/dev\/input\/event\d/m, "a list of devices from libinput", RECORD_AGAIN],
  [/\bTablet(Move|Press) +btn: *\d/, "a tablet log of Krita", RECORD_AGAIN],
  [
    /"App Version"\s*:\s*"OpenTabletDriver/,
    "a diagnostics file of OpenTabletDriver",
    "turn on data recording in its tablet debugger, and use the tablet-data file that it writes",
  ],
  [
    /^RNOTE|^\s*\{[^]*"(engine_snapshot|store_snapshot|stroke_components)"\s*:/,
    "an Rnote file",
    "export it from Rnote as a Xournal++ file (.xopp)",
  ],
  [
    /^\s*\{[^]*"type"\s*:\s*"excalidrawlib"/,
    "an Excalidraw library",
    "put its items on the canvas, and save that as an .excalidraw file",
  ],
  [/^excalidraw-plugin: /m, "an Excalidraw note of Obsidian", "export it as an .excalidraw file"],
  [/"tldrawFileFormatVersion"/, "a tldraw file", AS_TABLE],
  [/^\s*\[\s*\{\s*"lx"\s*:/, "a signature of the jQuery Signature Pad plugin", AS_TABLE],
  [/^reMarkable \.?lines/, "a reMarkable page", AS_TABLE],
  [
    /^RIFF[^]{1,4}UINK/,
    "a Universal Ink Model file of Wacom",
    "export its sensor data as CSV with Wacom's universal-ink-library",
  ],
  [/^\.(PEN_DOWN|COORD +X)\b/m, "a UNIPEN file", AS_TABLE],
  [/<WhiteboardCaptureSession\b/, "an IAM-OnDB file", AS_TABLE],
  [/^PK[^]*xl\/(workbook|worksheets|_rels)|^PK[^]{20,60}opendocument\.spreadsheet/, "a spreadsheet", "save it as .csv"],
  [/^%PDF-/, "a PDF document", "it holds no pen input; use the file of the program that made it"],
  [/^\s*(<[?!][^>]*>\s*)*<svg\b/, "an SVG picture", "it holds no pen input; a script can draw its shapes with readSvg"],
  [/^\ufffdPNG\n|^GIF8[79]a|^RIFF[^]{1,4}WEBP|^\ufffd{3,4}[^]{1,4}(JFIF|Exif)/, "a picture", AS_PICTURE],
];

/** As much unpacked text as is searched for a signature. */
const HEAD_CHARACTERS = 64 * 1024;

/** Says what a file is and what to do about it, if it is of a kind that nibhost knows and does not read. */
export async function describeUnsupported(file: FileContent): Promise<string | undefined> {
  const head = headOf(file);
  const text = head.bytes[0] === 0x1f && head.bytes[1] === 0x8b ? await unpackedStart(file.bytes) : head.text;
  const [, name, remedy] = KINDS.find(([signature]) => signature.test(text)) ?? [];
  return name && `it is ${name}, which nibhost does not read as a recording; ${remedy}`;
}

/** The first text in some gzip data. */
async function unpackedStart(bytes: Uint8Array): Promise<string> {
  const decoder = new TextDecoder();
  let text = "";
  try {
    for await (const piece of environment.codecs.gunzip(bytes)) {
      if ((text += decoder.decode(piece, { stream: true })).length >= HEAD_CHARACTERS) break;
    }
  } catch {
    // Damaged data is of no known kind, unless what came before the damage tells.
  }
  return text.slice(0, HEAD_CHARACTERS);
}
