/** Canvas pixels in an inch, as in CSS. */
export const PIXELS_PER_INCH = 96;
