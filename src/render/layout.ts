// How pixels and marks lie in memory. The packer, the SIMD kernel and the shader all take their numbers from here, so
// this file holds whole-number constants only. Every address and offset counts 32-bit words.

// A tile is 64 x 64 premultiplied pixels in one slot of the heap. Each run of 8 pixels fills one cache line: 8 reds,
// then 8 greens, 8 blues and 8 alphas, as 16-bit numbers from 0 to ONE.
export const TILE = 64;
export const TILE_SHIFT = 6;
export const SLOT_WORDS = 8192;
export const ONE = 32767;

// Each tile has a list of the marks that touch it, in order. An entry of the list:
export const ENTRY_MARK = 0;
export const ENTRY_NEXT = 1;
/** The slot in which the stroke's wash gathers, or to which SHAPE_SAVE copies the tile; or 0. */
export const ENTRY_WASH = 2;
/** The slot that holds how far the stroke's quads have filled each pixel; or 0. */
export const ENTRY_SEAM = 3;
/** The slot whose red channel is the share of each pixel that the clip lets through; or 0. */
export const ENTRY_CLIP = 4;
export const ENTRY_WORDS = 5;

// The lists of one picture are found through its bins. These words start them:
/** The grid: its columns, its tiles in a layer, the tiles before the canvas's first, and where paint can go. */
export const BINS_COLUMNS = 0;
export const BINS_COUNT = 1;
export const BINS_LEAD = 2;
export const BINS_START = 3;
export const BINS_RIGHT = 4;
export const BINS_BOTTOM = 5;
/** A tile is ready for marks if its own stamp is this one. */
export const BINS_STAMP = 6;
/** The room for new entries, and how many the batch has. */
export const BINS_NEXT_ENTRY = 7;
export const BINS_ENTRIES_END = 8;
export const BINS_ENTRIES = 9;
/** Two 64-bit floats: what the batch costs, in pixels of a plain dab; and about how many pixels all marks have painted. */
export const BINS_WORK = 10;
export const BINS_TOTAL_WORK = 12;
export const BINS_TILES = 16;

// Then these for each tile:
/** The first and the last entry of its list. */
export const BIN_HEAD = 0;
export const BIN_TAIL = 1;
/** A float: what the list costs. */
export const BIN_WORK = 2;
export const BIN_STAMP = 3;
/** The slots for its next entries. A clip of -1 lets no mark through. */
export const BIN_WASH = 4;
export const BIN_SEAM = 5;
export const BIN_CLIP = 6;
/** Its slot, while it is among the tiles of the batch; or 0. */
export const BIN_SLOT = 7;
export const BIN_WORDS = 8;

// A mark, in output pixels:
/** shape | mode << 8 | flags | layer << 24 */
export const MARK_TAG = 0;
export const MARK_STROKE = 1;
/** left | top << 16, then right | bottom << 16, which are exclusive. Each has BOUNDS_BIAS added. */
export const MARK_BOUNDS = 2;
/** Keeps bounds above 0 in the bleed, where positions are negative. It is a whole number of tiles. */
export const BOUNDS_BIAS = 16384;
/** red | green << 16, then blue | alpha << 16: the premultiplied colour that the mark moves pixels toward. */
export const MARK_COLOR = 4;
/** How far it moves a pixel that it covers, 0 to 1. */
export const MARK_WEIGHT = 6;
/** The opacity that a wash stays under, or that MODE_PIGMENT_REPLACE moves toward; the levels of MODE_POSTERIZE. */
export const MARK_CEILING = 7;
export const MARK_SHAPE = 8;
export const MARK_WORDS = 17;
/**
 * Only with FLAG_GRAIN: the texture, texels a pixel in x and in y, the offset and gain for its values, the texel at the
 * picture's corner, and what a pixel down adds to u and a pixel across adds to v.
 */
export const MARK_GRAIN = 17;
export const GRAINY_MARK_WORDS = 26;
/** Only with FLAG_LONG: the mark's length in words, and where the rest of its words start. */
export const MARK_LENGTH = 26;
export const MARK_EXTRA = 27;

export const FLAG_WASH = 0x10000;
export const FLAG_GRAIN = 0x20000;
/** Weights and pixels are rounded down, as MyPaint rounds them, so that its faint dabs add up to what they do there. */
export const FLAG_FLOOR = 0x40000;
export const FLAG_LONG = 0x100000;
/** The tip or the quad's picture is a colour texture, which gives each pixel its own colour. */
export const FLAG_COLORS = 0x200000;
// The extra words of the next two start with a texture, and how many texels from its middle it may be sampled in u and
// in v. Their positions in the texture are texels from its middle too.
/** A dab has a mask. The words go on with the dab's x and y, and the matrix from an offset to texels. */
export const FLAG_MASK = 0x400000;
export const MASKED_MARK_WORDS = 36;
/**
 * A quad has a picture. With s going from its first corner to its second, and t from its first to its last, the words
 * go on with a, b, c and d of u = a + b s + c t + d s t; the same for v; and 1 if the quad is clockwise, or else -1.
 */
export const FLAG_PICTURE = 0x800000;
export const PICTURED_MARK_WORDS = 39;

// The first three shapes are ellipses: x, y, a, shear, c, slope1, base2, slope2, reach. With dy from the centre and dx
// from the centre of the row, which is shear * dy further right, q = a dx² + c dy² is 1 on the rim. Nothing is covered
// past q = reach.
/** Coverage follows two lines, 1 - slope1 q and base2 - slope2 q: the lower if slope1 <= 1, or else the higher. */
export const SHAPE_DAB = 0;
/** As SHAPE_DAB, but the second line is flattened at each pixel, so that it takes a pixel to fall. */
export const SHAPE_CRISP_ELLIPSE = 1;
/** Coverage is 1 - sqrt(q). */
export const SHAPE_CONE = 2;
/** x, y, the matrix from an offset to texels (ux, uy, vx, vy), and the texture. */
export const SHAPE_TIP = 3;
/** x0, y0, the direction's x and y, length, r0, taper (radius lost a pixel), lean (taper / sqrt(1 - taper²)). */
export const SHAPE_SEGMENT = 4;
/** Four corners, x then y. */
export const SHAPE_QUAD = 5;
/** x, y, cos, sin, 1 / radius², slope1, base2, slope2, aspect²: a dab that is antialiased in MyPaint's way. */
export const SHAPE_TINY = 6;
/** Lays the stroke's wash on the tile in the mark's mode, and empties its wash and seam slots. */
export const SHAPE_CLOSE = 7;
/** Copies the tile, for the history. */
export const SHAPE_SAVE = 8;
/**
 * Adds up a circle's paint, into the sums at ENTRY_WASH: x and y as 64-bit floats, the radius, the canvas's width and
 * height, and whether to mix as pigment. Only the CPU is given one.
 */
export const SHAPE_SUM = 9;
/**
 * The part of a polygon that lies on one tile, as the coverage of its pixels. There is an extra word for each row of
 * its bounds: a bit for each run of 8 pixels that is wholly covered | a bit for each that is partly covered << 8 | where
 * in the extra words the first of those is << 16. A partly covered run has a byte for each pixel.
 */
export const SHAPE_COVERAGE = 16;

// How a dab fades.
export const FALLOFF_SMOOTH = 0;
export const FALLOFF_CONE = 1;
export const FALLOFF_MYPAINT = 2;

/** The sums of a pick: ten bands or three channels, then alpha, then weight. */
export const PICK_WORDS = 12;

/** Moves each pixel straight toward the mark's colour. It serves `normal` and `replace`. */
export const MODE_NORMAL = 0;
export const MODE_ERASE = 1;
export const MODE_LOCK_ALPHA = 2;
export const MODE_BEHIND = 3;
export const MODE_MULTIPLY = 4;
export const MODE_SCREEN = 5;
export const MODE_OVERLAY = 6;
export const MODE_DARKEN = 7;
export const MODE_LIGHTEN = 8;
export const MODE_DIFFERENCE = 9;
export const MODE_ADD = 10;
export const MODE_COLORIZE = 11;
export const MODE_POSTERIZE = 12;
// Every mode from here on mixes pigments.
export const MODE_PIGMENT = 13;
export const MODE_PIGMENT_REPLACE = 14;
export const MODE_PIGMENT_LOCK = 15;

// A texture is its width, its height, its length in words, and then a word for each texel: its byte and those of its
// neighbours to the right, below, and below right, so that one load serves a bilinear sample. In a colour texture the
// word is premultiplied RGBA, and the first column and row are repeated after the last.
export const TEXTURE_LENGTH = 2;
export const TEXTURE_TEXELS = 3;
