// The one page of a PDF, with the boxes and the crop marks that a print shop reads.
import { inBlocks } from "../bytes.ts";
import type { Metadata } from "../metadata.ts";
import { type Box, boxAround, cropMarksOf, marginOf, type Trim } from "../trim.ts";
import { round } from "./paths.ts";
import { compressed, type PdfFile, pdfText } from "./pdf_file.ts";

/** What a page shows. */
export interface PageContent {
  /** Operators that paint in canvas pixels, with y down. */
  readonly lines: Iterable<string>;
  /** The entries of the resources that they name. It is called once all of them have been made. */
  resources(): string;
  /** More entries for the page's dictionary, and for the catalog. */
  readonly page?: string;
  readonly catalog?: string;
  readonly metadata: Metadata;
}

/** Points to a canvas pixel. */
const POINTS = 72 / 96;
/** The colour that prints on every plate. */
const REGISTRATION = "[/Separation/All/DeviceGray<</FunctionType 2/Domain[0 1]/N 1/C0[1]/C1[0]>>]";

/** Numbers as a PDF's operands. */
export function pdfNumbers(values: readonly number[], decimals = 2): string {
  return values.map((value) => round(value, decimals)).join(" ");
}

/** Adds a page to a file that has the page's other objects, and encodes the file piece by piece. */
export async function* encodePage(file: PdfFile, trim: Trim, content: PageContent): AsyncGenerator<Uint8Array> {
  const margin = marginOf(trim);
  const inPoints = (lengths: number[]) => pdfNumbers(lengths.map((length) => length * POINTS), 4);
  const corners = (past: number) =>
    inPoints([margin - past, margin - past, margin + trim.width + past, margin + trim.height + past]);
  const boxes = `/MediaBox[${corners(margin)}]/BleedBox[${corners(trim.bleed)}]/TrimBox[${corners(0)}]`;

  const rectangle = ({ x, y, width, height }: Box) => `${pdfNumbers([x, y, width, height], 4)} re`;
  const marks = cropMarksOf(trim).map(rectangle);
  function* lines(): Generator<string> {
    yield `${POINTS} 0 0 ${-POINTS} ${inPoints([margin, margin + trim.height])} cm`;
    if (marks.length) yield `q /Marks cs 1 scn ${marks.join(" ")} f Q ${rectangle(boxAround(trim, trim.bleed))} W n`;
    yield* content.lines;
  }
  const body = await compressed({ entries: "", content: inBlocks(lines()) });
  const resources = `/Resources<<${content.resources()}${marks.length ? `/ColorSpace<</Marks${REGISTRATION}>>` : ""}>>`;
  const contents = file.add(() => body);
  const pages: string = file.add(() => `<</Type/Pages/Count 1/Kids[${page}]>>`);
  const page = file.add(`<</Type/Page/Parent ${pages}${boxes}${content.page ?? ""}${resources}/Contents ${contents}>>`);
  const info = Object.entries(content.metadata).map(([name, value]) => `/${name}${pdfText(value)}`);
  const catalog = file.add(`<</Type/Catalog/Pages ${pages}${content.catalog ?? ""}>>`);
  yield* file.encode(catalog, file.add(`<<${info.join("")}>>`));
}
