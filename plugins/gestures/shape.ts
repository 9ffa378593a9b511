import { decodeText, defineGesture, files, parseShapes, type ShapeData, type ShapeTemplate } from "nibhost/plugin";
import { watchContacts } from "./_contacts.ts";
import { bestMatch } from "./_matcher.ts";
import { StrokePath } from "./_stroke_path.ts";
import { consume, sources } from "./_params.ts";
import { bundledTemplates } from "./_templates.ts";

/** The templates of each grab, by its params, so that a file is read once. */
const templatesByGrab = new WeakMap<object, readonly ShapeTemplate[]>();

export default defineGesture({
  name: "shape",
  help: "A stroke like a template: circle, rectangle, triangle, line, arrow, check, scribble, or your own",
  params: {
    score: { default: 0.68, min: 0, max: 1, help: "The least score that counts as a match" },
    size: { default: 20, min: 1, help: "Fewest pixels across" },
    templates: { default: "", help: "Your own templates: the path of a JSON file, or the JSON itself" },
    bundled: { default: true, help: "Whether the seven bundled shapes are matched too" },
    ...sources(true),
    consume: consume(false),
  },
  data: { shape: "circle", score: 1, x: 0, y: 0, width: 0, height: 0 } satisfies ShapeData,
  begin(context) {
    const { params } = context;
    const templates = templatesByGrab.get(params) ??
      [...ownTemplates(params.templates), ...params.bundled ? bundledTemplates() : []];
    templatesByGrab.set(params, templates);
    let stroke = new StrokePath();

    return watchContacts(params, context, (group, out) => {
      if (!group.seenFromStart) return;
      if (group.contacts.length > 1) return out.cancel();
      if (group.begins) stroke = new StrokePath();
      stroke.add(group.x, group.y);
      if (!group.lifted) return;
      const { box } = stroke;
      const match = Math.max(box.width, box.height) >= params.size && bestMatch(stroke.path, templates, params.score);
      if (!match) return;
      if (params.consume) out.consume();
      out.finish({ ...match, ...box });
    });
  },
});

function ownTemplates(source: string): readonly ShapeTemplate[] {
  if (!source) return [];
  if (/^\s*[{[]/.test(source)) return parseShapes(source).templates;
  const text = decodeText(files.read(source, { what: "Cannot read the shape templates in" }));
  return parseShapes(text, source).templates;
}
