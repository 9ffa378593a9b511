// Reads the tree of widgets that programs put on the accessibility bus.
import type { ScreenRect } from "../xorg/mod.ts";
import type { BusConnection } from "./connection.ts";
import type { Argument } from "./wire.ts";

/** For each of ARIA's roles, the numbers in `AtspiRole` that toolkits use for it. */
export const ROLES: Readonly<Record<string, readonly number[]>> = {
  alert: [2],
  button: [43, 62, 129],
  cell: [56],
  checkbox: [7],
  combobox: [11],
  dialog: [2, 9, 16, 19, 22],
  heading: [83],
  img: [6, 18, 26, 27],
  label: [29],
  link: [88],
  list: [31],
  listbox: [31, 98],
  listitem: [32],
  menu: [33, 41],
  menubar: [34],
  // GTK calls an item that opens a submenu a menu, and Qt does not tell the kinds of item apart.
  menuitem: [35, 8, 45, 33],
  menuitemcheckbox: [8, 35],
  menuitemradio: [45, 35],
  option: [32],
  progressbar: [42],
  radio: [44],
  scrollbar: [48],
  slider: [51],
  spinbutton: [52],
  status: [54],
  tab: [37],
  table: [55],
  tablist: [38],
  textbox: [40, 61, 79],
  toolbar: [63],
  tree: [65, 66],
  treeitem: [91],
};

/** A widget that is showing. */
export interface Widget {
  name: string;
  /** On the screen. */
  box: ScreenRect;
}

/** The name of a program on the bus, and the path of one of its objects. */
type Node = [destination: string, path: string];

const ROOT: Node = ["org.a11y.atspi.Registry", "/org/a11y/atspi/accessible/root"];
const ACCESSIBLE = "org.a11y.atspi.Accessible";
const SHOWING = 1 << 25;
const [SCREEN_COORDINATES, WINDOW_COORDINATES] = [0, 1];
/** The role of a GTK item whose children are in a popup. */
const GTK_MENU = 33;
/** A table may claim millions of cells, and would make them all if it were asked for them. */
const MAX_CHILDREN = 2000;
const MAX_DEPTH = 64;

/**
 * The widgets of a role that are showing. Those of the newest window come first. On Wayland, GTK does not know where its
 * menus are, so their items are placed by `popups`: the corner of each open popup, from the first menu on.
 */
export async function showingWidgets(
  bus: BusConnection,
  role: string,
  popups?: readonly { x: number; y: number }[],
): Promise<Widget[]> {
  const call = <Value>([destination, path]: Node, name: string, ...args: Argument[]) =>
    bus.call<Value>({ destination, path, name }, ...args);
  const property = <Value>(node: Node, name: string) =>
    call<Value>(node, "org.freedesktop.DBus.Properties.Get", ACCESSIBLE, name);
  const childrenOf = (node: Node) => call<Node[]>(node, `${ACCESSIBLE}.GetChildren`);
  const seen = new Set<string>();

  const describe = async (node: Node, menus: number): Promise<Widget[]> => {
    const popup = popups?.[menus - 1];
    // GTK says that a menu is showing before the server has its popup.
    if (popups && menus && !popup) return [];
    const coordinates = popup ? WINDOW_COORDINATES : SCREEN_COORDINATES;
    const [left, top, width, height] = await call<number[]>(node, "org.a11y.atspi.Component.GetExtents", coordinates);
    const [x, y] = [left + (popup?.x ?? 0), top + (popup?.y ?? 0)];
    const name = (await property<string>(node, "Name")).trim();
    return width > 0 && height > 0 ? [{ name, box: { x, y, width, height } }] : [];
  };
  const visit = async (node: Node, depth: number, menus: number): Promise<Widget[]> => {
    if (depth > MAX_DEPTH || seen.has(node.join())) return [];
    seen.add(node.join());
    const [states] = await call<number[]>(node, `${ACCESSIBLE}.GetState`);
    if (!(states & SHOWING)) return [];
    const [number, count] = await Promise.all([
      call<number>(node, `${ACCESSIBLE}.GetRole`),
      property<number>(node, "ChildCount"),
    ]);
    const own = ROLES[role].includes(number) ? await describe(node, menus) : [];
    return [
      ...own,
      ...await visitAll(
        count > 0 && count <= MAX_CHILDREN ? await childrenOf(node) : [],
        depth + 1,
        menus + Number(number === GTK_MENU),
      ),
    ];
  };
  // A widget may go while the tree is being read.
  const visitAll = async (nodes: Node[], depth: number, menus = 0) =>
    (await Promise.all(nodes.map((node) => visit(node, depth, menus).catch(() => [])))).flat();

  const windows = await Promise.all((await childrenOf(ROOT)).map((program) => childrenOf(program).catch(() => [])));
  return await visitAll(windows.flat().reverse(), 0);
}
