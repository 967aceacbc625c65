// One file to read and drill into, without a script. The `html` tag escapes every value that is put into it.
import { createHash } from "node:crypto";
import { html } from "hono/html";
import { documentsIn, documentTitle } from "../../models/documents.js";
import { abridge } from "../../models/message.js";
import type { Excerpt, Line, Node } from "../../models/records.js";
import { strengthOf } from "../../models/strength.js";
import { excerptOf, inOrder, labelsOf, leadIn, passagesOf, shownOf } from "../../models/transcript.js";
import { isLive, periodName } from "../../models/tree.js";
import { wordsIn } from "../../notes/reading.js";
import type { Draft } from "../../workspace/draft.js";
import { type Entry, hasText, leftOutNote, messagesName, readableEntries } from "./entries.js";
import { STYLE } from "./html-style.js";

type Markup = ReturnType<typeof html>;

interface Shaded extends Entry {
  strength: number;
}

type Entries = ReadonlyMap<string, Shaded>;

/** About one line of a closed memory. */
const GIST_CHARACTERS = 140;
/** By thirds of strength. */
const SHADES = ["faded", "fading", "vivid"];

const STYLE_HASH = createHash("sha256").update(STYLE).digest("base64");
const POLICY = `default-src 'none'; style-src 'sha256-${STYLE_HASH}'; base-uri 'none'; form-action 'none'`;

export const HTML_END = "\n</main>\n</body>\n</html>\n";

export function htmlStart(title: string): string {
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
${html`<title>${title}</title>`}
<style>${STYLE}</style>
</head>
<body>
<header>Exported from fading-memories. Open a memory for those that it was made from, or follow a line of a summary to
where it was said. The paler the edge, the weaker the memory; dashed ones are pruned.</header>
<main>
`;
}

/** A conversation's top, with each memory holding those that it was made from. */
export async function toHtml(draft: Draft, isOpen: boolean, archive: boolean): Promise<string> {
  const all = await readableEntries(draft, archive);
  const leftOut = leftOutNote(all);
  const entries: Entries = new Map(
    all.map(({ node, body }) => [node.id, { node, body, strength: strengthOf(node, draft.rules, draft.clock) }]),
  );
  const { id, title, gist, tags, messageCount, tokens, liveTokens } = draft.conversation;
  const size = `${counted(messageCount, "message")}, ${counted(tokens, "token")} as added, ${grouped(liveTokens)} held now`;
  const top = all.filter(({ node }) => node.childId === null).map(({ node }) => memory(node.id, entries));
  return String(
    await html`<details class="conversation"${isOpen && " open"}><summary><h1>${title ?? id}</h1></summary>
<p class="facts">${[gist, id, size, ...tags].filter(Boolean).join(" · ")}</p>
${leftOut && html`<p class="facts">${leftOut}</p>`}${top}</details>`,
  );
}

function memory(id: string, entries: Entries): Markup | undefined {
  const entry = entries.get(id);
  if (!entry) return undefined;
  const { node, body, strength } = entry;
  const shade = isLive(node) ? (SHADES[Math.floor(strength * SHADES.length)] ?? "vivid") : "pruned";
  return html`<details class="memory ${shade}"${node.childId === null && " open"}><summary>${heading(entry)}<span class="gist">${abridge(body.heading || wordsIn(body), GIST_CHARACTERS)}</span></summary>
${hasText(entry) ? textOf(entry, entries) : outline(node)}
${node.parentIds.map((parentId) => memory(parentId, entries))}</details>
`;
}

function heading({ node, body, strength }: Shaded): Markup {
  const note = body.pieces?.[0]?.note;
  const { id, level, pinned, tags } = node;
  const facts = [
    messagesName(node),
    periodName(node),
    isLive(node) ? `strength ${Math.round(strength * 100)}%` : "pruned",
    pinned && "pinned",
    ...tags,
    id,
  ];
  const name = note ? `Note: ${note.status} ${note.kind}` : level === 0 ? "Word for word" : `Level ${level}`;
  return html`<b>${name}</b> <span class="facts">${facts.filter(Boolean).join(" · ")}</span>`;
}

function textOf({ node, body }: Entry, entries: Entries): Markup {
  const { pieces, lines = [], sections = [], prose, heading, byline } = body;
  if (pieces) {
    // A note that is set aside has no passages, but its words belong in an export.
    const passages = pieces.flatMap((piece) => (passagesOf(piece).length > 0 ? passagesOf(piece) : excerptOf(piece)));
    const said = transcript(
      passages,
      ({ passage, text }) => html`<span id="${anchorOf(node.id, passage)}">${text}</span>`,
    );
    const documents = documentsIn(pieces).map(
      (one) => html`<p class="facts">${documentTitle(one)}:</p><p class="text">${one.text}</p>`,
    );
    return html`${said}${documents}`;
  }
  const opening = heading || byline ? html`<p class="text"><b>${heading}</b>${byline && `\n${byline}`}</p>` : "";
  const quoted = transcript([...(labelsOf(sections, lines) as Line[]), ...lines].sort(inOrder), (line) =>
    line.isLabel ? html`<b>${line.text}</b>` : html`<a href="#${targetOf(line, entries)}">${shownOf(line)}</a>`,
  );
  if (!prose) return html`${opening}${quoted}`;
  return html`${opening}<p class="text">${prose.text}</p><p class="facts">In the conversation's own words:</p>${quoted}`;
}

function transcript<Item extends Excerpt>(excerpts: readonly Item[], write: (excerpt: Item) => Markup): Markup {
  const parts = excerpts.map((excerpt, i) => {
    const lead = leadIn(excerpts[i - 1], excerpt);
    return html`${lead.trim() ? html`<span class="lead">${lead}</span>` : lead}${write(excerpt)}`;
  });
  return html`<p class="text">${parts}</p>`;
}

function outline({ id, state, tokens }: Node): Markup {
  const fate = state === "archived" ? "The archive has them: restore brings them back." : "They are gone for good.";
  return html`<p class="facts" id="${id}">Pruned: ${counted(tokens, "token")}. ${fate}</p>`;
}

/** A line leads to its passage or, if that was pruned, to the outline that is left. Browsers open the way there. */
function targetOf({ sourceId, passage }: Line, entries: Entries): string {
  return entries.get(sourceId)?.body.pieces ? anchorOf(sourceId, passage) : sourceId;
}

/** Passage numbers start again in each conversation, but memories' ids are the store's. */
function anchorOf(chunkId: string, passage: number): string {
  return `${chunkId}-${passage}`;
}

function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

function grouped(count: number): string {
  return count.toLocaleString("en-US");
}
