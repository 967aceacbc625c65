/** The HTML export's only style sheet. Its policy admits it by its hash. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --paper: #faf6ef; --ink: #2a241e; --muted: #6f6558; --line: #ddd3c3; --accent: #b8460e; --found: #fbdfb8;
}
@media (prefers-color-scheme: dark) {
  :root { --paper: #191613; --ink: #ece4d8; --muted: #a59a8b; --line: #3c352d; --accent: #f08a4b; --found: #5a3315; }
}
body {
  max-width: 50rem; margin: 0 auto; padding: 2rem 1rem 6rem; background: var(--paper); color: var(--ink);
  font: 0.875rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere;
}
h1, .text { font-family: "Iowan Old Style", Charter, Georgia, serif; }
h1 { display: inline; font-size: 1.6rem; font-weight: 500; line-height: 1.25; }
header, .facts, .lead, .gist { color: var(--muted); }
header, .conversation { padding: 1rem 0; border-bottom: 1px solid var(--line); }
summary { padding: 0.3rem 0; cursor: pointer; }
summary::marker { color: var(--accent); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
.memory { margin: 0.5rem 0; padding-left: min(1rem, 2vw); border-left: 3px solid var(--accent); }
.fading { border-color: color-mix(in srgb, var(--accent) 55%, var(--paper)); }
.faded { border-color: color-mix(in srgb, var(--accent) 22%, var(--paper)); }
.pruned { border-left: 1px dashed var(--muted); }
.pruned > summary { color: var(--muted); }
.gist { display: block; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
[open] > summary .gist { display: none; }
.text { margin: 0.25rem 0 1rem; font-size: 1.0625rem; line-height: 1.6; white-space: pre-wrap; unicode-bidi: plaintext; }
.lead { font: 600 0.8125rem system-ui, sans-serif; }
a { color: inherit; text-decoration-color: var(--line); text-underline-offset: 0.2em; }
a:hover { color: var(--accent); text-decoration-color: currentColor; }
:target { background: var(--found); scroll-margin-top: 30vh; }
`;
