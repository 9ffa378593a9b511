// Writes a PDF of one page that holds a picture's own pixels, without loss.
import type { Metadata } from "../metadata.ts";
import { boxAround, type Trim } from "../trim.ts";
import { PdfFile, pdfText } from "../vector/pdf_file.ts";
import { encodePage, pdfNumbers } from "../vector/pdf_page.ts";
import type { Profile } from "./profile.ts";
import { predictedBands, samplesOf, type Sheet } from "./sheet.ts";

/** In canvas pixels. Poppler resamples a picture whose edge is exactly on a pixel's, as if it were a pixel larger. */
const INSET = 0.001;

/** Encodes an opaque 8-bit sheet that covers a canvas and its bleed, piece by piece. */
export function encodeRasterPdf(
  sheet: Sheet,
  trim: Trim,
  { metadata, onProgress }: { metadata: Metadata; onProgress?(share: number): void },
): AsyncGenerator<Uint8Array> {
  const file = new PdfFile();
  const { width, height, profile } = sheet;
  const colors = samplesOf(sheet);
  const device = sheet.channels === "cmyk" ? "/DeviceCMYK" : "/DeviceRGB";
  const embedded = profile &&
    file.add(() => ({ entries: `/N ${colors}/Alternate${device}`, content: [new Uint8Array(profile.bytes)] }));
  const image = file.add(() => ({
    entries: `/Type/XObject/Subtype/Image/Width ${width}/Height ${height}/BitsPerComponent 8` +
      `/ColorSpace${embedded ? `[/ICCBased ${embedded}]` : device}` +
      `/DecodeParms<</Predictor 2/Colors ${colors}/Columns ${width}>>`,
    content: predictedBands(sheet, onProgress),
    isLarge: true,
  }));
  const box = boxAround(trim, trim.bleed - INSET);
  const place = pdfNumbers([box.width, 0, 0, -box.height, box.x, box.y + box.height], 5);
  return encodePage(file, trim, {
    lines: [`${place} cm /Picture Do`],
    resources: () => `/XObject<</Picture ${image}>>`,
    // Profiles of version 4.2 came with PDF 1.7.
    catalog: profile ? `/Version/1.7${outputIntent(profile, embedded!)}` : "",
    metadata,
  });
}

/** Tells the print shop's software which printer the colours are already meant for, so that it leaves them alone. */
function outputIntent({ isPrinter, description }: Profile, embedded: string): string {
  if (!isPrinter) return "";
  return `/OutputIntents[<</Type/OutputIntent/S/GTS_PDFX/OutputConditionIdentifier(Custom)` +
    `/Info${pdfText(description)}/DestOutputProfile ${embedded}>>]`;
}
