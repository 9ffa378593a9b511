/** Each format's module, from `plugins/`, with the keys that it lists: its name, then its extensions. */
export const FORMATS: Record<string, string> = {
  "formats/trace.ts": "trace .jsonl",
  "formats/evemu.ts": "evemu .evemu .events .ev",
  "formats/evtest.ts": "evtest .evtest .txt .log",
  "formats/libinput_record.ts": "libinput-record .yml .yaml",
  "formats/inkml.ts": "inkml .inkml .xml",
  "formats/xopp.ts": "xopp .xopp .xoj",
  "formats/mypaint.ts": "mypaint .dat",
  "formats/webdriver.ts": "webdriver .webdriver",
  "formats/pointer_events.ts": "pointer-events .json",
  "formats/csv.ts": "csv .csv tsv .tsv",
};
