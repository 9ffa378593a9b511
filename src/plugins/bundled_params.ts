// Written by "deno task build:manifest" from the files in plugins/. Do not edit it.
import type { NoParams } from "./plugin.ts";
import type { ShapeSet } from "./shapes.ts";

/** The params of the bundled plugins, by kind and key. */
export interface BundledParams {
  /** Brushes. */
  brush: MediaParams & {
    /** A round line. */
    "auto": {
      /** The line's width at full width, in pixels. */
      size: number;
    };
    /** A round line. */
    "pen": {
      /** The line's width at full width, in pixels. */
      size: number;
    };
    /** A soft cone at each report; an airbrush's wheel sets its opacity. */
    "airbrush": {
      /** The line's width at full width, in pixels. */
      size: number;
    };
    /** A flat nib that turns with an art pen. */
    "marker": {
      /** The line's width at full width, in pixels. */
      size: number;
    };
    /** The pen's line, erasing. */
    "eraser": {
      /** The line's width at full width, in pixels. */
      size: number;
    };
  };
  /** Mappings. */
  mapping: {
    /** From still to fast. */
    "speed": {
      /** The speed that gives 1, in pixels per millisecond. */
      max: number;
      /** Milliseconds over which it is averaged. */
      smoothing: number;
    };
    /** Slowing is under a half, speeding up over. */
    "acceleration": {
      /** The acceleration that gives 1, in px/ms². */
      max: number;
      /** Milliseconds over which it is averaged. */
      smoothing: number;
    };
    /** The heading, clockwise from the right, 0 to 360 degrees. */
    "direction": NoParams;
    /** How far the stroke has come. */
    "distance": {
      /** Pixels that give 1. */
      length: number;
      /** Start again from 0 after reaching 1. */
      repeat: boolean;
    };
    /** How long the stroke has lasted. */
    "time": {
      /** Milliseconds that give 1. */
      duration: number;
      /** Start again from 0 after reaching 1. */
      repeat: boolean;
    };
    /** Pressure, as it is. */
    "pressure": NoParams;
    /** An airbrush's wheel; other tools leave the channel at its default. */
    "tangential": NoParams;
    /** The larger of the two tilts, 0 to 60 degrees. */
    "tilt": NoParams;
    /** Tilt from 60 degrees left to 60 right. */
    "tilt-x": NoParams;
    /** Tilt from 60 degrees away to 60 toward you. */
    "tilt-y": NoParams;
    /** The barrel's rotation, 0 to 360 degrees. */
    "rotation": NoParams;
    /** Where the pen leans, clockwise from the right, 0 to 360 degrees. */
    "azimuth": NoParams;
    /** From lying flat to upright. */
    "altitude": NoParams;
    /** Height above the tablet. */
    "z": NoParams;
    /** Leaves the channel at its default. */
    "none": NoParams;
    /** A new number for each sample. */
    "random": NoParams;
    /** One number for the whole stroke. */
    "stroke-random": NoParams;
    /** Wanders smoothly along the stroke. */
    "noise": {
      /** Pixels from one turn to the next. */
      wavelength: number;
    };
  };
  /** Gestures. */
  gesture: GestureParams;
  /** Filters. */
  filter: FilterParams;
  /** Formats. */
  format: {
    /** nibhost's own recording: JSON lines. */
    "trace": NoParams;
    /** Linux input events, from evemu-record. */
    "evemu": NoParams;
    /** Linux input events, as evtest prints them. */
    "evtest": NoParams;
    /** Linux input events, from libinput record. */
    "libinput-record": NoParams;
    /** W3C Ink Markup Language. */
    "inkml": NoParams;
    /** The strokes of a Xournal++ notebook. */
    "xopp": {
      /** The pages to read, from 1: one, such as 3, or a range, such as 3-7. */
      pages: string;
    };
    /** A table with commas or semicolons: t, x, y, pressure and so on. */
    "csv": NoParams;
    /** A table with tabs: t, x, y, pressure and so on. */
    "tsv": NoParams;
    /** The free strokes of an Excalidraw file, or of what it copies. */
    "excalidraw": NoParams;
    /** What libinput debug-events prints. */
    "libinput-debug": NoParams;
    /** MyPaint's event rows: seconds, x, y, pressure. */
    "mypaint": NoParams;
    /** The log of OpenTabletDriver's tablet debugger. */
    "opentabletdriver": NoParams;
    /** A JSON array of a browser's Pointer Events. */
    "pointer-events": NoParams;
    /** A drawing from the Quick, Draw! data set, raw or simplified. */
    "quickdraw": {
      /** Which of the file's drawings to read, from 1. */
      drawing: number;
    };
    /** What toData() of the signature_pad library gives. */
    "signature-pad": NoParams;
    /** Signatures and handwriting, as in SVC2004. */
    "svc": {
      /** Whether y points up in the file, as it does on the tablets that most come from. */
      flip: boolean;
      /** Whether the file has y before x. */
      swap: boolean;
    };
    /** A gesture from the logs of the $1, $N and $P recognizers. */
    "unistroke-xml": NoParams;
    /** WebDriver actions, as Selenium and Appium send them. */
    "webdriver": NoParams;
  };
}

/** The params of the natural media, by key. */
export interface MediaParams {
  /** Graphite: a grainy line, which broadens to a pale shading as the pen tilts. */
  "pencil": {
    /** The width of the point, in pixels. */
    size: number;
    /** From a hard, pale 4H at 0 to a soft, dark 8B at 1. */
    softness: number;
  };
  /** Wax and pigment: layers mix, and the paper shows through until it is pressed hard. */
  "colored-pencil": {
    /** The width of the point, in pixels. */
    size: number;
  };
  /** Wax and pigment: layers mix, and the paper shows through until it is pressed hard. */
  "coloured-pencil": {
    /** The width of the point, in pixels. */
    size: number;
  };
  /** A burnt stick: broken and streaky when light, velvet when pressed, with a haze of dust. */
  "charcoal": {
    /** The width of the stick, in pixels. */
    size: number;
    /** How much settles beside the line. */
    dust: number;
  };
  /** Soft chalk: opaque crumbs on the paper's peaks, so that light goes over dark. */
  "pastel": {
    /** The width of the stick, in pixels. */
    size: number;
  };
  /** A pointed brush of ink: it swells with pressure, thins with speed, and tapers at both ends. */
  "ink": {
    /** The line's width at full pressure, in pixels. */
    size: number;
    /** The length of each taper, in sizes. */
    taper: number;
  };
  /** A tubular nib: one width whatever the pressure, as a plotter draws. */
  "technical-pen": {
    /** The line's width in pixels; 1.9 is 0.5 mm. */
    size: number;
  };
  /** A broad nib: thick across its edge and a hairline along it; an art pen turns it. */
  "calligraphy": {
    /** The nib's breadth, in pixels. */
    size: number;
    /** Of the nib's edge, in degrees clockwise from level. */
    angle: number;
  };
  /** A round felt tip of dye: streaky when quick, darker where it rests and where strokes cross. */
  "felt-marker": {
    /** The tip's width, in pixels. */
    size: number;
  };
  /** A chisel of clear dye: what is under it stays legible. */
  "highlighter": {
    /** The chisel's breadth, in pixels. */
    size: number;
    /** Of the chisel's edge, in degrees clockwise from level. */
    angle: number;
    /** The strength of the dye. */
    opacity: number;
  };
  /** A spray can: a mist with a scatter of drops, denser when pressed and when slow. */
  "spray": {
    /** The cone's width, in pixels. */
    size: number;
    /** How much comes out as drops. */
    spatter: number;
  };
  /** A hog brush of thick paint: streaked, mixing with what is under it, and dragging dry as it runs out. */
  "bristle": {
    /** The head's width, in pixels. */
    size: number;
    /** How far the paint lasts, in sizes. */
    load: number;
    /** How much it mixes with paint under it; at 0 it hides that. */
    mix: number;
  };
  /** A round brush of watercolour. At the lift it dries: it blooms, granulates and darkens at the edge. */
  "watercolor": {
    /** The brush's width at full pressure, in pixels. */
    size: number;
    /** How much pigment is in the water. */
    strength: number;
    /** The fraction of the edge that runs into wet paper. */
    bleed: number;
    /** How much the edge darkens as it dries. */
    edge: number;
    /** How much pigment settles in the paper's hollows. */
    granulation: number;
    /** How strongly blooms and patches show; at 0 the wash is even. */
    blooms: number;
  };
  /** A round brush of watercolour. At the lift it dries: it blooms, granulates and darkens at the edge. */
  "watercolour": {
    /** The brush's width at full pressure, in pixels. */
    size: number;
    /** How much pigment is in the water. */
    strength: number;
    /** The fraction of the edge that runs into wet paper. */
    bleed: number;
    /** How much the edge darkens as it dries. */
    edge: number;
    /** How much pigment settles in the paper's hollows. */
    granulation: number;
    /** How strongly blooms and patches show; at 0 the wash is even. */
    blooms: number;
  };
  /** Floods the outline that the pen draws with watercolour, at the lift. */
  "watercolor-fill": {
    /** How far it can bleed, in pixels. */
    size: number;
    /** How much pigment is in the water. */
    strength: number;
    /** The fraction of the edge that runs into wet paper. */
    bleed: number;
    /** How much the edge darkens as it dries. */
    edge: number;
    /** How much pigment settles in the paper's hollows. */
    granulation: number;
    /** How strongly blooms and patches show; at 0 the wash is even. */
    blooms: number;
    /** How much it pales toward its bottom; below 0, toward its top. */
    fade: number;
  };
  /** Floods the outline that the pen draws with watercolour, at the lift. */
  "watercolour-fill": {
    /** How far it can bleed, in pixels. */
    size: number;
    /** How much pigment is in the water. */
    strength: number;
    /** The fraction of the edge that runs into wet paper. */
    bleed: number;
    /** How much the edge darkens as it dries. */
    edge: number;
    /** How much pigment settles in the paper's hollows. */
    granulation: number;
    /** How strongly blooms and patches show; at 0 the wash is even. */
    blooms: number;
    /** How much it pales toward its bottom; below 0, toward its top. */
    fade: number;
  };
  /** Watercolour that stays wet: colours that touch flow together, and edges darken as they dry. */
  "wet-watercolor": {
    /** The brush's width at full pressure, in pixels. */
    size: number;
    /** How far it goes until it is half empty, in sizes. */
    load: number;
    /** How much pigment is in the water; at 1 it dries to the colour. */
    strength: number;
    /** How wet the brush is, from a dry brush to a flood. */
    water: number;
    /** About how many seconds a wash takes to dry. */
    drying: number;
    /** How much the edge darkens as it dries. */
    edge: number;
    /** How much pigment settles in the paper's hollows. */
    granulation: number;
  };
  /** Watercolour that stays wet: colours that touch flow together, and edges darken as they dry. */
  "wet-watercolour": {
    /** The brush's width at full pressure, in pixels. */
    size: number;
    /** How far it goes until it is half empty, in sizes. */
    load: number;
    /** How much pigment is in the water; at 1 it dries to the colour. */
    strength: number;
    /** How wet the brush is, from a dry brush to a flood. */
    water: number;
    /** About how many seconds a wash takes to dry. */
    drying: number;
    /** How much the edge darkens as it dries. */
    edge: number;
    /** How much pigment settles in the paper's hollows. */
    granulation: number;
  };
  /** Clean water for wet-watercolor: it wets the paper, softens wet edges, and makes backruns in a damp wash. */
  "water": {
    /** The brush's width at full pressure, in pixels. */
    size: number;
    /** How far it goes until it is half empty, in sizes. */
    load: number;
    /** How wet the brush is, from a dry brush to a flood. */
    water: number;
    /** About how many seconds a wash takes to dry. */
    drying: number;
    /** How much the edge darkens as it dries. */
    edge: number;
    /** How much pigment settles in the paper's hollows. */
    granulation: number;
  };
  /** Floods the outline that the pen draws with wet-watercolor, at the lift. */
  "wet-watercolor-fill": {
    /** How much pigment is in the water; at 1 it dries to the colour. */
    strength: number;
    /** How wet the brush is, from a dry brush to a flood. */
    water: number;
    /** About how many seconds a wash takes to dry. */
    drying: number;
    /** How much the edge darkens as it dries. */
    edge: number;
    /** How much pigment settles in the paper's hollows. */
    granulation: number;
    /** How much it pales toward its bottom; below 0, toward its top. */
    fade: number;
  };
  /** Floods the outline that the pen draws with wet-watercolor, at the lift. */
  "wet-watercolour-fill": {
    /** How much pigment is in the water; at 1 it dries to the colour. */
    strength: number;
    /** How wet the brush is, from a dry brush to a flood. */
    water: number;
    /** About how many seconds a wash takes to dry. */
    drying: number;
    /** How much the edge darkens as it dries. */
    edge: number;
    /** How much pigment settles in the paper's hollows. */
    granulation: number;
    /** How much it pales toward its bottom; below 0, toward its top. */
    fade: number;
  };
  /** A finger: it drags the paint that is there, and adds none. */
  "smudge": {
    /** The finger's width, in pixels. */
    size: number;
    /** How far paint is carried, in sizes. */
    length: number;
  };
  /** Softens the paint that is there, and adds none. */
  "blur": {
    /** The width that it softens, in pixels. */
    size: number;
    /** How much one pass softens. */
    strength: number;
  };
  /** A hog brush of oil paint: it drags and mixes the paint that it meets, runs dry, and leaves ridges that catch the light. */
  "oil": {
    /** The head's width, in pixels. */
    size: number;
    /** How far the paint lasts, in sizes; at 0 a clean brush only blends. */
    load: number;
    /** How much it picks up of the paint under it; at 0 that paint is dry. */
    mix: number;
    /** How high the paint stands; under 0.5 the canvas shows through. */
    thickness: number;
  };
  /** A knife of oil paint: smooth slabs with raised rims, which break up as the paint runs out. */
  "palette-knife": {
    /** The blade's width, in pixels. */
    size: number;
    /** How far the paint lasts, in sizes; at 0 a clean knife only spreads. */
    load: number;
    /** How much it picks up of the paint under it; at 0 that paint is dry. */
    mix: number;
    /** How high the paint stands. */
    thickness: number;
  };
}

/** The params of each bundled gesture. */
export interface GestureParams {
  /** A short touch in one place. */
  "tap": {
    /** Maximum milliseconds from landing to lift. */
    duration: number;
    /** Pixels that a finger may stray. */
    distance: number;
    /** How many fingers it takes; 0 for any. */
    fingers: number;
    /** Whether fingers can make it. */
    touch: boolean;
    /** Whether a pen can make it. */
    pen: boolean;
    /** Whether a mouse's left button can make it. */
    mouse: boolean;
    /** Whether it takes the stroke over and undoes its paint. */
    consume: boolean;
  };
  /** Two taps, one soon after the other. */
  "double-tap": {
    /** Maximum milliseconds from the first lift to the second landing. */
    interval: number;
    /** Maximum pixels between the two taps. */
    reach: number;
    /** Maximum milliseconds from landing to lift. */
    duration: number;
    /** Pixels that a finger may stray. */
    distance: number;
    /** How many fingers it takes; 0 for any. */
    fingers: number;
    /** Whether fingers can make it. */
    touch: boolean;
    /** Whether a pen can make it. */
    pen: boolean;
    /** Whether a mouse's left button can make it. */
    mouse: boolean;
    /** Whether it takes the stroke over and undoes its paint. */
    consume: boolean;
    /** Whether consume undoes the first tap's paint too. */
    consumeFirst: boolean;
  };
  /** A long touch in one place. */
  "tap-and-hold": {
    /** Milliseconds to hold. */
    duration: number;
    /** Pixels that a finger may stray. */
    distance: number;
    /** How many fingers it takes; 0 for any. */
    fingers: number;
    /** Whether fingers can make it. */
    touch: boolean;
    /** Whether a pen can make it. */
    pen: boolean;
    /** Whether a mouse's left button can make it. */
    mouse: boolean;
    /** Whether it takes the stroke over and undoes its paint. */
    consume: boolean;
  };
  /** Fingers that move together. */
  "pan": {
    /** Pixels to move before it starts. */
    distance: number;
    /** The minimum number of fingers; a pen or a mouse pans alone. */
    minFingers: number;
    /** Whether fingers can make it. */
    touch: boolean;
    /** Whether a pen can make it. */
    pen: boolean;
    /** Whether a mouse's left button can make it. */
    mouse: boolean;
    /** Whether it takes the stroke over and undoes its paint. */
    consume: boolean;
  };
  /** Two fingers that spread, close or turn. */
  "pinch": {
    /** The fraction by which the fingers' distance must change. */
    scale: number;
    /** The degrees of rotation that also start a pinch. */
    rotation: number;
    /** Changes of fewer pixels are ignored, however near the fingers are. */
    distance: number;
    /** Whether it takes the stroke over and undoes its paint. */
    consume: boolean;
  };
  /** A quick, straight move, then a lift. */
  "swipe": {
    /** Minimum pixels from start to end. */
    distance: number;
    /** Minimum average speed, in pixels per millisecond. */
    speed: number;
    /** Minimum ratio of straight distance to path length. */
    straightness: number;
    /** Maximum milliseconds of rest before the lift. */
    pause: number;
    /** How many fingers it takes; 0 for any. */
    fingers: number;
    /** Whether fingers can make it. */
    touch: boolean;
    /** Whether a pen can make it. */
    pen: boolean;
    /** Whether a mouse's left button can make it. */
    mouse: boolean;
    /** Whether it takes the stroke over and undoes its paint. */
    consume: boolean;
  };
  /** A stroke like a template: circle, rectangle, triangle, line, arrow, check, scribble, or your own. */
  "shape": {
    /** The minimum score that counts as a match. */
    score: number;
    /** Minimum pixels across. */
    size: number;
    /** Your own templates: the path of a JSON file, or the JSON itself. */
    templates: string | ShapeSet;
    /** Whether the seven bundled shapes are matched too. */
    bundled: boolean;
    /** Maximum milliseconds between the strokes of a shape that has several. */
    interval: number;
    /** Whether fingers can make it. */
    touch: boolean;
    /** Whether a pen can make it. */
    pen: boolean;
    /** Whether a mouse's left button can make it. */
    mouse: boolean;
    /** Whether it takes the stroke over and undoes its paint. */
    consume: boolean;
  };
}

/** The params of each bundled filter. */
export interface FilterParams {
  /** Repairs the faults of real pens, and passes a clean trace unchanged. */
  "repair": {
    /** Milliseconds of silence after which a pen that is far away has lifted. */
    silence: number;
    /** Pixels from the last report that count as far away. */
    far: number;
    /** Pixels within which two positions are one spot. */
    spot: number;
    /** The maximum pressure from which a fall to none is still a taper. */
    taper: number;
    /** The minimum sudden fall that shows a first pressure of 1 to be false. */
    spike: number;
    /** The maximum pressure that a pen just lifted can truly report. */
    hover: number;
    /** The pressure given to a pen that reports only zeros. */
    pressure: number;
    /** Milliseconds between a pen input and its mouse copy, at most. */
    echo: number;
    /** Milliseconds before a pen stroke in which a touch that lands is a palm. */
    palm: number;
    /** The minimum pixels from its stroke at which a report can be a stray. */
    stray: number;
    /** The maximum pressure that a worn pen can report while it hovers. */
    rest: number;
    /** The minimum sudden rise that shows a last pressure of 1 to be false. */
    rise: number;
    /** Joins breaks in contact of up to this many milliseconds; 0 joins none. */
    join: number;
  };
  /** Calms position and pressure: much when the pen is slow, and little when it is fast. */
  "smooth": {
    /** Hz, for a pen at rest; lower is smoother. */
    cutoff: number;
    /** Hz added per pixel per second of speed; higher lags less. */
    beta: number;
    /** The cutoff for pressure in Hz, for a pen at rest. */
    pressure: number;
  };
  /** Pulls the brush behind the pen on a string, and catches up at the lift. */
  "stabilize": {
    /** The string's length, in pixels. */
    length: number;
  };
  /** Keeps a pointer still until it has truly moved. */
  "dejitter": {
    /** Pixels that it must go for a move to count. */
    distance: number;
  };
  /** Rotates positions, tilt and rotation about the canvas's centre. */
  "rotate": {
    /** Degrees, clockwise. */
    angle: number;
    /** How the turned area is kept on the canvas; auto is contain at quarter turns, and none between. */
    fit: "auto" | "contain" | "stretch" | "none";
  };
  /** Swaps left and right. */
  "invertx": NoParams;
  /** Swaps top and bottom. */
  "inverty": NoParams;
  /** Adds mirrored and rotated copies of each pen, finger and mouse. */
  "symmetry": {
    /** x swaps left and right, and y top and bottom. */
    mirror: "x" | "y" | "both" | "none";
    /** How many times the whole is repeated around the centre. */
    ways: number;
    /** The centre, as a fraction of the width. */
    x: number;
    /** The centre, as a fraction of the height. */
    y: number;
  };
  /** A stroke has no up. */
  "fault/lost-up": {
    /** The fraction of strokes that get the fault; the first that can always does. */
    chance: number;
    /** What the pen does next: hovers with no pressure, leaves, or comes down elsewhere. */
    form: "any" | "hover" | "leave" | "down";
    /** Pixels from the stroke's end to where the pen is seen to hover. */
    drift: number;
  };
  /** A stroke begins with two downs. */
  "fault/double-down": {
    /** The fraction of strokes that get the fault; the first that can always does. */
    chance: number;
  };
  /** Contact breaks for one report. */
  "fault/dropout": {
    /** The fraction of strokes that get the fault; the first that can always does. */
    chance: number;
    /** The fraction of such a stroke's moves that break. */
    rate: number;
  };
  /** The pen's end changes in mid-stroke. */
  "fault/eraser-flip": {
    /** The fraction of strokes that get the fault; the first that can always does. */
    chance: number;
    /** How many reports a flip lasts, at most. */
    reports: number;
  };
  /** Hover moves keep the stroke's last pressure. */
  "fault/stale-pressure": {
    /** The fraction of strokes that get the fault; the first that can always does. */
    chance: number;
    /** The minimum pressure that is kept, for strokes that taper away. */
    least: number;
    /** Pixels that the pen is made to hover after the lift. */
    drift: number;
  };
  /** The down has a placeholder for its pressure, and the real one follows. */
  "fault/late-pressure": {
    /** The fraction of strokes that get the fault; the first that can always does. */
    chance: number;
    /** A pressure of 1, or none at all. */
    form: "any" | "full" | "none";
  };
  /** The pen never reports any pressure. */
  "fault/zero-pressure": {
    /** A pressure of 0, or none at all. */
    form: "zero" | "none";
  };
  /** The pressure jumps to 1 just before the lift. */
  "fault/end-spike": {
    /** The fraction of strokes that get the fault; the first that can always does. */
    chance: number;
    /** How many reports have it. */
    reports: number;
  };
  /** One report in mid-stroke is far from the others. */
  "fault/stray-sample": {
    /** The fraction of strokes that get the fault; the first that can always does. */
    chance: number;
    /** At (0, 0), or at a distance from the stroke. */
    form: "any" | "origin" | "elsewhere";
    /** The minimum pixels from the stroke to the stray report. */
    distance: number;
  };
  /** Rotation runs past 360, or is given as ±180; a pen with none is given a slow turn through 0. */
  "fault/rotation-wrap": {
    /** The fraction of strokes that get the fault; the first that can always does. */
    chance: number;
  };
  /** Noise on position and pressure. */
  "fault/jitter": {
    /** Pixels either way. */
    position: number;
    /** Pressure either way. */
    pressure: number;
  };
  /** A pen's moves come in batches that share one time. */
  "fault/duplicate-time": {
    /** Moves in a batch, at most. */
    batch: number;
  };
  /** The clock restarts from 0, in mid-stroke or between strokes. */
  "fault/backward-time": {
    /** The fraction of strokes that get the fault; the first that can always does. */
    chance: number;
  };
  /** Only every nth move arrives, and each batch repeats its last. */
  "fault/coalesce": {
    /** The fraction of strokes that get the fault; the first that can always does. */
    chance: number;
    /** One move in this many arrives. */
    every: number;
    /** Moves that all arrive, before the program falls behind. */
    lead: number;
    /** Whether the last move of each batch comes twice. */
    repeat: boolean;
  };
  /** A mouse copy, in whole pixels, comes with each pen input. */
  "fault/mouse-echo": {
    /** Where the copy comes. */
    side: "any" | "before" | "after";
  };
  /** A touch lands beside the pen, and slides along with it. */
  "fault/palm": {
    /** The fraction of strokes that get the fault; the first that can always does. */
    chance: number;
    /** When it lands, against the pen's stroke. */
    form: "any" | "before" | "during";
    /** Pixels from the pen to the palm. */
    reach: number;
    /** Milliseconds by which it may land before the pen. */
    early: number;
  };
  /** A worn pen reports some pressure while it hovers. */
  "fault/resting-pressure": {
    /** The pressure that it reports when nothing presses it. */
    pressure: number;
    /** Whether the tablet takes that pressure for contact, and so joins the strokes. */
    contact: boolean;
  };
}
