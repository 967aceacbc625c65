import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { DrillResult, Explanation, Memory } from "../../../src/models/results.js";
import { api, useApi } from "../../api.js";
import { plural } from "../../format.js";
import { Notice } from "../../parts/notice.js";
import { Strength } from "../../parts/strength.js";
import { useAction } from "../../parts/use-action.js";
import { useRoute } from "../../route.js";
import { Actions } from "./actions.js";
import { Curve } from "./curve.js";
import { kindOf, spanOf } from "./labels.js";
import { MemoryLink, type Select } from "./memory-link.js";
import { readRange } from "./passages.js";
import { MemoryText } from "./text.js";

interface Props {
  /** The conversation's route. */
  base: string;
  memoryId: string;
  at: string | undefined;
  onSelect: Select;
  onChange: () => void;
}

/** One memory. It is mounted once for each opening, which is what counts as an access. */
export function Opened({ base, memoryId, at, onSelect, onChange }: Props): JSX.Element {
  const path = `${base}/memory/${encodeURIComponent(memoryId)}`;
  const range = readRange(useRoute().query.get("line"));
  const access = useAction();
  const [isCounted, setCounted] = useState(Boolean(at));
  // Drilling with touch would also strengthen the parents, which are only listed here.
  const drill = useApi<DrillResult>("POST", `${base}/drill`, { memoryId, touch: false });
  const why = useApi<Explanation>("GET", isCounted ? `${path}/explain` : undefined, { at });
  useEffect(() => {
    if (at) return;
    void access.run(async () => {
      await api("GET", path, { touch: true }).finally(() => setCounted(true));
      onChange();
    });
  }, []);

  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    // The link that led here is gone, and the keyboard's place with it.
    if (document.activeElement === document.body) heading.current?.focus();
  }, [drill.data?.memory.id]);

  const changed = (): void => {
    drill.reload();
    why.reload();
    onChange();
  };
  const forgotten = (): void => {
    onSelect(undefined);
    onChange();
  };
  const { memory, parents = [] } = drill.data ?? {};
  return (
    <>
      <nav class="reader-way" aria-label="Up the tree">
        <MemoryLink memoryId={undefined} onSelect={onSelect}>
          The top
        </MemoryLink>
        {memory?.childId && (
          <MemoryLink memoryId={memory.childId} onSelect={onSelect}>
            Up to its summary
          </MemoryLink>
        )}
      </nav>
      <Notice error={drill.error ?? access.error ?? why.error} />
      {memory && (
        <>
          <header>
            <h2 ref={heading} tabIndex={-1}>
              {kindOf(memory)}
            </h2>
            {why.data && <Strength value={why.data.strength} />}
          </header>
          <p class="reader-about muted">
            {spanOf(memory)} · {memory.pruned ? "pruned" : plural(memory.tokens, "token")} · <code>{memory.id}</code>
            {memory.tags.map((tag) => (
              <span key={tag} class="tag">
                {tag}
              </span>
            ))}
          </p>
          <Actions memory={memory} path={path} onChange={changed} onForgotten={forgotten} />
          <div class="reader-columns">
            <div>
              {memory.pruned ? (
                <p class="reader-pruned muted">
                  {memory.restorable
                    ? "This memory was pruned. Restore it from the archive to read it."
                    : "This memory was pruned without the archive. Only the summaries above it are left."}
                </p>
              ) : (
                <MemoryText memory={memory} range={range} onSelect={onSelect} />
              )}
            </div>
            <div>
              {why.data && <Curve explanation={why.data} isPreview={Boolean(at)} />}
              {parents.length > 0 && <Parents parents={parents} onSelect={onSelect} />}
            </div>
          </div>
        </>
      )}
    </>
  );
}

function Parents({ parents, onSelect }: { parents: Memory[]; onSelect: Select }): JSX.Element {
  return (
    <section class="reader-parents">
      <h3>Made from</h3>
      <ol>
        {parents.map((parent) => (
          <li key={parent.id}>
            <MemoryLink memoryId={parent.id} onSelect={onSelect}>
              <span class="muted">{spanOf(parent)}</span>
              <span class="reader-preview">
                {parent.pruned ? (
                  <em>Pruned</em>
                ) : (
                  parent.heading || parent.messages?.[0]?.content || parent.lines?.[0]?.text
                )}
              </span>
            </MemoryLink>
          </li>
        ))}
      </ol>
    </section>
  );
}
