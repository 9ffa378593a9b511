/** The report's style sheet. */
export const STYLE = `
:root { color-scheme: light dark; --line: light-dark(#d9dce1, #3a3f47); --faint: light-dark(#59616c, #a3abb6); }
.passed { --verdict: light-dark(#14702f, #62d084); }
.failed { --verdict: light-dark(#b91c2c, #ff8590); }
.not-carried { --verdict: var(--faint); }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 76rem; margin: 2rem auto; padding: 0 1.25rem; }
h1 { font-size: 1.6rem; margin: 0; }
h2 { font-size: 1.15rem; margin: 0; }
p { margin: .35rem 0; overflow-wrap: anywhere; }
a { color: inherit; }
.faint, figcaption, summary, th { color: var(--faint); }
.verdict { color: var(--verdict); font-weight: 600; white-space: nowrap; }
table { border-collapse: collapse; width: 100%; margin: 1.25rem 0 2rem; }
th, td { text-align: left; vertical-align: top; padding: .3rem 1rem .3rem 0; border-bottom: 1px solid var(--line); }
td:first-child { white-space: nowrap; }
td:last-child { overflow-wrap: anywhere; }
section { border-left: 4px solid var(--verdict); padding-left: 1rem; margin: 2rem 0; }
.pictures { display: grid; grid-template-columns: repeat(auto-fit, minmax(14rem, 1fr)); gap: .75rem; margin: .75rem 0; }
figure { margin: 0; }
figcaption { font-size: .85rem; }
img { display: block; max-width: 100%; box-sizing: border-box; border: 1px solid var(--line); background: white; }
details pre { max-height: 11rem; overflow: auto; }
.extra { color: rgb(230 0 120); }
.changed { color: rgb(240 160 0); }
.missing { color: rgb(0 110 255); }
pre { font: 13px/1.4 ui-monospace, monospace; white-space: pre-wrap; overflow-wrap: anywhere; margin: .5rem 0;
  padding: .5rem .75rem; background: light-dark(#f3f4f6, #22262c); border-radius: 4px; }
`;
