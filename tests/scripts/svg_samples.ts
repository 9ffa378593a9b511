// Small SVG files that use much of what the readers know, for the tests and the fuzzer.

export const SVG_PICTURE = `<?xml version="1.0"?>
<!DOCTYPE svg [<!ENTITY ink "stroke:#123;stroke-width:2">]>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="64" height="12mm" viewBox="0 0 32 24">
<style>:root { --main: teal } g > .a:not(#b), rect[rx] { fill: var(--main, red) !important; opacity: 90% }</style>
<defs>
<linearGradient id="fade"><stop offset="0.2" stop-color="red"/><stop offset="90%" style="stop-color:blue"/></linearGradient>
<clipPath id="window"><circle cx="12" cy="12" r="9"/><rect width="6" height="6"/></clipPath>
<symbol id="leaf" viewBox="0 0 4 4"><path d="M0 4Q0 0 4 0T3 3a2 1 30 0 1-3 1z" fill="currentColor"/></symbol>
</defs>
<g transform="translate(2 1) rotate(10, 8, 8) skewX(5)" style="&ink;" clip-path="url(#window)" color="green">
<rect x="1" y="2" width="20" height="50%" rx="2"/>
<ellipse class="a" cx="9" cy="9" rx="8" ry="3"/>
<polygon points="1,1 20,3 4,18 15,17" fill="url(#fade)" fill-rule="evenodd"/>
<use xlink:href="#leaf" x="8" y="8" width="10" height="8"/>
</g>
<line x1="1" y1="22" x2="30" y2="21" stroke="black"/>
</svg>
`;

export const SVG_FONT = `<svg xmlns="http://www.w3.org/2000/svg">
<defs><font id="sticks" horiz-adv-x="60">
<font-face font-family="Sticks" units-per-em="100"/>
<glyph unicode=" " horiz-adv-x="30"/>
<glyph unicode="L" glyph-name="ell" d="M10 70V0H50"/>
<glyph unicode="T" horiz-adv-x="80" d="M0 70h80M40 70V0"/>
<glyph unicode="TT" horiz-adv-x="120" d="M0 70h120M40 70V0M80 70V0"/>
<glyph unicode="&#x43;" d="M50 70C0 70 0 0 50 0"/>
<hkern g1="ell" u2="T,C" k="20"/>
</font></defs>
</svg>
`;
