import { Fragment, type JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Memory } from "../../../src/models/results.js";
import { date } from "../../format.js";
import { MemoryLink, type Select } from "./memory-link.js";
import { quotesOf, type Range, turnsOf } from "./passages.js";

interface Props {
  memory: Memory;
  range?: Range;
  onSelect: Select;
}

export function MemoryText({ memory, range, onSelect }: Props): JSX.Element {
  if (memory.level === 0) return <Messages memory={memory} range={range} />;
  if (!memory.content) return <p class="muted">This summary keeps nothing of the messages below it.</p>;
  if (memory.summarizer === "extractive") return <Quotes memory={memory} onSelect={onSelect} />;
  return (
    <>
      <p class="reader-words">{memory.content}</p>
      <details>
        <summary>Written by {memory.summarizer}. Compare with the words that were said</summary>
        <Quotes memory={{ ...memory, content: "" }} onSelect={onSelect} />
      </details>
    </>
  );
}

function Quotes({ memory, onSelect }: Props): JSX.Element {
  const heading = memory.content ? (memory.heading ?? "") : "";
  const rest = memory.content.slice(heading.length);
  const quotes = quotesOf({ ...memory, content: rest });
  return (
    <p class="reader-words">
      {heading && <strong class="reader-heading">{heading}</strong>}
      {quotes.length === 0 && rest.trim()}
      {quotes.map(({ lead, text, line }, i) => (
        <Fragment key={`${line.sourceId} ${line.start}`}>
          <Lead text={i === 0 ? lead.trimStart() : lead} />
          <MemoryLink class="reader-line" memoryId={line.sourceId} range={line} onSelect={onSelect}>
            {text}
          </MemoryLink>
        </Fragment>
      ))}
    </p>
  );
}

function Lead({ text }: { text: string }): JSX.Element {
  const [, before = "", day, speaker = text] = /^(.*?)\n?\[(\d{4}-\d\d-\d\d)\]\n(.*)$/s.exec(text) ?? [];
  return (
    <>
      {before && <span class="reader-speaker">{before}</span>}
      {day && <Day day={day} />}
      <span class="reader-speaker">{speaker}</span>
    </>
  );
}

/** Transcripts go by the day in UTC. Read as a local noon, it is shown as that day in any time zone. */
function Day({ day }: { day: string }): JSX.Element {
  return (
    <time class="reader-day" dateTime={day}>
      {date(`${day}T12:00`)}
    </time>
  );
}

function Messages({ memory, range }: Omit<Props, "onSelect">): JSX.Element {
  const list = useRef<HTMLOListElement>(null);
  useEffect(() => {
    const mark = list.current?.querySelector("mark");
    mark?.focus({ preventScroll: true });
    mark?.scrollIntoView({ block: "center" });
  }, [memory.id, range?.start, range?.end]);
  return (
    <ol class="reader-messages" ref={list}>
      {turnsOf(memory).map(({ message, speaker, day, start, end }, i, turns) => {
        const within = (offset = start): number => Math.min(end, Math.max(start, offset));
        const [from, to] = [within(range?.start), within(range?.end)];
        return (
          <li key={start}>
            {day && <Day day={day} />}
            <span class="reader-speaker">{speaker}</span>{" "}
            {message.time && message.time !== turns[i - 1]?.message.time && (
              <time class="reader-time" dateTime={message.time} title={message.time}>
                {message.time.slice(11, 16)} UTC
              </time>
            )}
            <p class="reader-words">
              {memory.content.slice(start, from)}
              {from < to && <mark tabIndex={-1}>{memory.content.slice(from, to)}</mark>}
              {memory.content.slice(to, end)}
            </p>
          </li>
        );
      })}
    </ol>
  );
}
