// What `inspect` prints for a picture.
import type { PictureMetadata } from "../../export/read_metadata/mod.ts";
import { PIXELS_PER_INCH } from "../../geometry/units.ts";
import { fromMetadata } from "../stored/record.ts";
import { asFlag } from "../stored/used_files.ts";
import { table } from "../terminal.ts";

/** All that a picture's file holds beside the picture, for programs. */
export function pictureFacts(path: string, { format, size, metadata }: PictureMetadata): object {
  const { width, height, dpi } = size ?? {};
  return { format, width, height, dpi, title: metadata.Title, ...fromMetadata(metadata, path) };
}

/** The same, for people. */
export function describePicture(path: string, { format, size, metadata }: PictureMetadata): string {
  const stored = fromMetadata(metadata, path);
  const rows: [label: string, lines: (string | undefined)[]][] = [
    ["Format", [size ? `${format}, ${describeSize(format, size)}` : format]],
    ["Title", [metadata.Title]],
  ];
  if (stored) {
    const { script, seed, params, flags, files, edited, version } = stored;
    const installed = files.filter(({ flag }) => flag === "installed");
    const needed = files.filter((file) => !installed.includes(file) && !file.isDefault);
    const words = Object.entries(flags).flatMap(([flag, values]) =>
      values === true ? `--${flag}` : values.map((value) => `--${flag} ${quoted(value)}`)
    );
    rows.push(
      ["Script", [script && `${script.name} (digest ${script.digest})`]],
      ["Seed", [seed]],
      ["Params", Object.entries(params).map(([name, value]) => `${name}=${quoted(String(value))}`)],
      ["Flags", version ? words : ["none are stored, since an older nibhost wrote it"]],
      ["Needs", needed.map(asFlag)],
      ["Installed", installed.map(({ name }) => name)],
      ["Edited", [edited ? "strokes were added by hand" : undefined]],
    );
  } else rows.push(["Settings", ["none: no script drew it, or another program has removed them"]]);
  return table(
    rows.flatMap(([label, lines]) =>
      lines.filter(Boolean).map((line, i) => [i ? "" : label, line!.replaceAll("\n", "\\n")])
    ),
  );
}

/** A PDF or an SVG is a sheet with a true size. Its header says nothing of pixels. */
function describeSize(format: string, { width, height, dpi }: NonNullable<PictureMetadata["size"]>): string {
  const round = (value: number) => Number(value.toFixed(2));
  const inMm = (pixels: number) => round(pixels * 25.4 / PIXELS_PER_INCH);
  if (format === "pdf" || format === "svg") return `${inMm(width)} x ${inMm(height)} mm`;
  return `${width} x ${height} pixels${dpi ? `, ${round(dpi)} dpi` : ""}`;
}

/** A value as a shell would need it. */
function quoted(text: string): string {
  return /^[\w.,:=@/+%-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}
