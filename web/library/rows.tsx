import type { JSX } from "preact";
import type { ListResult } from "../../src/models/results.js";
import { date, number, plural } from "../format.js";
import { Strength } from "../parts/strength.js";
import { href } from "../route.js";

export function Rows({
  conversations,
  isStale,
}: Pick<ListResult, "conversations"> & { isStale: boolean }): JSX.Element {
  return (
    <table class="library-rows" aria-busy={isStale}>
      <thead>
        <tr>
          <th>Conversation</th>
          <th title="Tokens as added, and in the one page that covers it all">Tokens → top page</th>
          <th title="Tokens held now, at all levels. Pruning lowers this.">Held now</th>
          <th title="Of the top page">Strength</th>
        </tr>
      </thead>
      <tbody>
        {conversations.map(({ id, title, gist, tags, agent, messageCount, updatedAt, tokens, liveTokens, top }) => (
          <tr key={id}>
            <td>
              <a class="library-title" dir="auto" href={href(["c", id])}>
                {title || id}
              </a>
              {gist && (
                <div class="library-gist" dir="auto">
                  {gist}
                </div>
              )}
              <div class="library-facts">
                {[plural(messageCount, "message"), date(updatedAt), agent].filter(Boolean).join(" · ")}
                {tags.map((tag) => (
                  <a key={tag} class="tag" href={href([], { tag })}>
                    {tag}
                  </a>
                ))}
              </div>
            </td>
            <td>
              <span class="muted">{number(tokens)} →</span> {number(top?.tokens ?? 0)}
            </td>
            <td class="library-held muted">{number(liveTokens)}</td>
            <td>{top && <Strength value={top.strength} />}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
