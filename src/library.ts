import { fit } from "./chat/fit.js";
import { asChat } from "./chat/stored.js";
import { compressToRoot } from "./compression/compress.js";
import {
  type Summaries,
  type SummarizeHooks,
  type SummarizeRequest,
  type SummarizeResult,
  summarizeRequestSchema,
} from "./compression/model/summaries.js";
import { access, mark, reinforce } from "./decay/access.js";
import { type DecayHooks, runCycle } from "./decay/cycle.js";
import { explain } from "./decay/explain.js";
import { restore } from "./decay/restore.js";
import { review } from "./decay/review.js";
import { addHistory, appendMessages } from "./history/add.js";
import { label } from "./history/label.js";
import type { ImportOptions, ImportResult, ImportSource } from "./ingest/import.js";
import * as tokens from "./models/access.js";
import * as catalogue from "./models/catalogue.js";
import type { ChatMessage } from "./models/chat/read.js";
import { type CheckRequest, type CheckResult, checkRequestSchema } from "./models/check.js";
import { parse } from "./models/errors.js";
import { type EventType, subscriptionSchema } from "./models/events.js";
import { checkId, checkRef } from "./models/ids.js";
import * as links from "./models/links.js";
import type { Message } from "./models/message.js";
import { type MinutesRequest, type MinutesResult, minutesRequestSchema } from "./models/minutes.js";
import { refuseMisspelt } from "./models/misspelt.js";
import * as notes from "./models/note-requests.js";
import { type Profile, type ProfileRequest, profileRequestSchema, type StandingInstruction } from "./models/profile.js";
import * as requests from "./models/requests.js";
import type * as results from "./models/results.js";
import { type ReviewRequest, type ReviewResult, reviewRequestSchema } from "./models/review.js";
import { agentSchema } from "./models/settings.js";
import { extract } from "./notes/extraction/extract.js";
import { facts } from "./notes/facts.js";
import { link, unlinkPair } from "./notes/links/by-hand.js";
import { clusters } from "./notes/links/clusters.js";
import { digest } from "./notes/links/digest.js";
import { graphOf, pathBetween } from "./notes/links/graph.js";
import { dismiss, profile } from "./notes/profile.js";
import { accept, reject } from "./notes/quarantine.js";
import { recall } from "./notes/recall.js";
import { remember } from "./notes/remember.js";
import { contextAcross } from "./recall/across/context.js";
import { asText } from "./recall/assemble/text.js";
import { stats, tree, view } from "./recall/browse.js";
import { list } from "./recall/catalogue/list.js";
import { idNamed } from "./recall/catalogue/names.js";
import { topics } from "./recall/catalogue/topics.js";
import { buildContext } from "./recall/context.js";
import type { Embeddings } from "./recall/embeddings/embeddings.js";
import { type EmbedHooks, type EmbedRequest, type EmbedResult, embedRequestSchema } from "./recall/embeddings/fill.js";
import { minutes } from "./recall/minutes.js";
import { search } from "./recall/search.js";
import { openSqlite } from "./storage/sqlite/open.js";
import { check } from "./upkeep/check/check.js";
import { exportStore } from "./upkeep/export/export.js";
import { exporterTo } from "./upkeep/export/save-pruned.js";
import { forget } from "./upkeep/forget/forget.js";
import { createToken, listTokens, revokeToken } from "./workspace/access/tokens.js";
import type { Listener, Listeners } from "./workspace/events/listeners.js";
import type { Workspace } from "./workspace/workspace.js";

interface Services {
  embeddings: Embeddings;
  summaries: Summaries;
  listeners: Listeners;
}

/** A store of fading conversations. `openMemory` makes one. */
export class FadingMemory {
  readonly #workspace: Workspace;
  readonly #embeddings: Embeddings;
  readonly #summaries: Summaries;
  readonly #listeners: Listeners;
  readonly #ownsStore: boolean;

  /** @internal */
  constructor(workspace: Workspace, { embeddings, summaries, listeners }: Services, ownsStore = true) {
    this.#workspace = workspace;
    this.#embeddings = embeddings;
    this.#summaries = summaries;
    this.#listeners = listeners;
    this.#ownsStore = ownsStore;
  }

  /** The same store, as it would be if only this agent had ever used it. It is cheap to make, and needs no closing. */
  forAgent(name: string): FadingMemory {
    return this.#within(this.#workspace.forAgent(parse(agentSchema, name)));
  }

  /** @internal The same store, for the bearer of a token. */
  forGrant(grant: tokens.Grant): FadingMemory {
    return grant.agent === null && !grant.readOnly ? this : this.#within(this.#workspace.forGrant(grant));
  }

  #within(workspace: Workspace): FadingMemory {
    const [embeddings, summaries] = [this.#embeddings.within(workspace), this.#summaries.within(workspace)];
    return new FadingMemory(workspace, { embeddings, summaries, listeners: this.#listeners }, false);
  }

  /** Calls a listener after each commit of this kind in this process. Returns the function that stops it. */
  on<Type extends EventType>(type: Type, listener: Listener<Type>): () => void {
    parse(subscriptionSchema, { type, listener });
    return this.#listeners.add(type, listener, this.#workspace.agent);
  }

  /** Takes a whole history, and stores what is new in it. */
  async add(request: requests.AddRequest, progress: requests.Progress = {}): Promise<results.AddResult> {
    refuseMisspelt(requests.addRequestSchema, request);
    const { messages, text = "", ...labels } = parse(requests.addRequestSchema, request);
    return addHistory(this.#workspace, labels, messages ?? (await import("./ingest/text.js")).readText(text), progress);
  }

  /** Adds the conversations in a file, a folder, a zip or a stream of bytes. The format is told from the content. */
  async import(source: ImportSource, options: ImportOptions = {}): Promise<ImportResult> {
    return (await import("./ingest/import.js")).importSource(this.#workspace, source, options, openSqlite);
  }

  /** Adds messages at the end, skipping only those whose ids it knows. */
  async append(id: string, request: requests.AppendRequest): Promise<results.AddResult> {
    refuseMisspelt(requests.appendRequestSchema, request);
    return appendMessages(this.#workspace, checkId(id), parse(requests.appendRequestSchema, request));
  }

  /** Writes episodes and facts in a notebook: all of them, or none. A text alone is an episode. */
  async remember(
    note: string | notes.NoteRequest | readonly notes.NoteRequest[],
    options: { agent?: string } = {},
  ): Promise<notes.RememberResult> {
    const request = { ...options, notes: typeof note === "string" ? [{ content: note }] : [note].flat() };
    return remember(this.#workspace, this.#embeddings, parse(notes.rememberRequestSchema, request));
  }

  /** A notebook's facts, oldest first. By default, the current ones. */
  async facts(request: notes.FactsRequest = {}): Promise<notes.FactsResult> {
    return facts(this.#workspace, parse(notes.factsRequestSchema, request));
  }

  /** The standing instructions, pins and current facts that a prompt starts from. It strengthens nothing. */
  async profile(request: ProfileRequest = {}): Promise<Profile> {
    return profile(this.#workspace, parse(profileRequestSchema, request));
  }

  /** Stops a standing instruction from holding. Its message stays. */
  async dismiss(id: string): Promise<StandingInstruction> {
    return dismiss(this.#workspace, checkId(id));
  }

  /** A search of the notebook alone. */
  async recall(request: requests.RecallRequest): Promise<results.SearchResult> {
    return recall(this.#workspace, this.#embeddings, parse(requests.recallRequestSchema, request));
  }

  /** Makes a note in quarantine current, in place of those that it contradicts. */
  async accept(ref: requests.MemoryRef): Promise<notes.StoredNote> {
    return accept(this.#workspace, checkRef(ref));
  }

  /** Turns a note in quarantine down. It stays as history. */
  async reject(ref: requests.MemoryRef): Promise<notes.StoredNote> {
    return reject(this.#workspace, checkRef(ref));
  }

  /** Makes a note refer to a memory, which then fades more slowly. */
  async link(from: string, to: string): Promise<links.LinkResult> {
    return link(this.#workspace, parse(links.linkRequestSchema, { from, to }));
  }

  async unlink(from: string, to: string): Promise<links.LinkResult> {
    return unlinkPair(this.#workspace, parse(links.linkRequestSchema, { from, to }));
  }

  /** The link graph around a memory, or that of a notebook's newest notes. */
  async links(request: links.LinksRequest = {}): Promise<links.Graph> {
    return graphOf(this.#workspace, parse(links.linksRequestSchema, request));
  }

  /** A shortest chain of links between two memories. */
  async path(from: string, to: string): Promise<links.Graph> {
    return pathBetween(this.#workspace, parse(links.linkRequestSchema, { from, to }));
  }

  /** A notebook's groups of linked memories, largest first. */
  async clusters(request: links.ClustersRequest = {}): Promise<links.ClustersResult> {
    return clusters(this.#workspace, parse(links.clustersRequestSchema, request));
  }

  /** Sums up some notes, a cluster or a time range as a named note. */
  async digest(request: links.DigestRequest): Promise<results.Memory> {
    return digest(this.#workspace, this.#summaries.model, parse(links.digestRequestSchema, request));
  }

  /** Has the model draw facts from a conversation, or find the contradictions in a notebook. */
  async extract(id: string, request: links.ExtractRequest = {}): Promise<links.ExtractResult> {
    const target = parse(links.extractTargetSchema, { ...request, id });
    return extract(this.#workspace, this.#embeddings, this.#summaries.model, target);
  }

  /** A page of conversations, newest first. */
  async list(request: requests.ListRequest = {}): Promise<results.ListResult> {
    return list(this.#workspace, parse(requests.listRequestSchema, request));
  }

  /** @internal The id of the conversation that a person means by an id, a unique start of one, or a title. */
  async idNamed(name: string): Promise<string | undefined> {
    return idNamed(this.#workspace, checkId(name));
  }

  /** Renames a conversation, or changes its tags. */
  async label(id: string, request: catalogue.LabelRequest): Promise<results.Conversation> {
    return label(this.#workspace, checkId(id), parse(catalogue.labelRequestSchema, request));
  }

  /** The subjects that recur across conversations, each with its memories in time order. It strengthens nothing. */
  async topics(request: catalogue.TopicsRequest = {}): Promise<catalogue.TopicsResult> {
    return topics(this.#workspace, parse(catalogue.topicsRequestSchema, request));
  }

  /** The top: one page that covers the whole conversation, the old in outline and the new in detail. */
  async view(id: string, request: requests.ViewRequest = {}): Promise<results.ViewResult> {
    return view(this.#workspace, checkId(id), parse(requests.viewRequestSchema, request));
  }

  /** Every memory, pruned ones too, each summary before what it was made from. */
  async tree(id: string, request: requests.PreviewRequest = {}): Promise<results.TreeResult> {
    return tree(this.#workspace, checkId(id), parse(requests.previewRequestSchema, request));
  }

  /** One memory. This counts as an access. */
  async get(ref: requests.MemoryRef, request: requests.AccessRequest = {}): Promise<results.Memory> {
    const { touch } = parse(requests.accessRequestSchema, request);
    return (await access(this.#workspace, checkRef(ref), { touch, withParents: false })).memory;
  }

  /** A memory and the more detailed ones that it was made from. This counts as an access to each. */
  async drill(ref: requests.MemoryRef, request: requests.AccessRequest = {}): Promise<results.DrillResult> {
    const { touch } = parse(requests.accessRequestSchema, request);
    return access(this.#workspace, checkRef(ref), { touch, withParents: true });
  }

  /** The best text from every conversation and note in scope. With no query, an account of the period. */
  context(request: requests.AcrossRequest): Promise<results.ContextResult>;
  /** The best text of one conversation that fits a token budget. */
  context(id: string, request: requests.ContextRequest): Promise<results.ContextResult>;
  async context(
    target: string | requests.AcrossRequest,
    request?: requests.ContextRequest,
  ): Promise<results.ContextResult> {
    if (typeof target === "object" && request === undefined)
      return contextAcross(this.#workspace, this.#embeddings, parse(requests.acrossRequestSchema, target));
    const id = checkId(target as string);
    const { format, ...rest } = parse(requests.contextRequestSchema, request);
    const assemble = format === "text" ? asText(rest) : asChat(format, rest);
    return buildContext(this.#workspace, this.#embeddings, id, rest, assemble);
  }

  /** Stores what is new in a chat's whole history, and returns what to send: the same shape, within a budget. */
  async fit<Shape extends ChatMessage | Message>(
    id: string,
    history: readonly Shape[],
    request: requests.FitRequest,
  ): Promise<results.FitResult<Shape>> {
    const { countTokens, ...settings } = { ...request };
    const { messages = [] } = parse(requests.addRequestSchema, { id: checkId(id), messages: history });
    const options = { ...parse(requests.fitRequestSchema, settings), countTokens };
    return fit(this.#workspace, this.#embeddings, { id, raw: history, messages }, options);
  }

  /** The passages that best match a query, in one conversation or in all. */
  async search(request: requests.SearchRequest): Promise<results.SearchResult> {
    return search(this.#workspace, this.#embeddings, parse(requests.searchRequestSchema, request));
  }

  /** The decisions and action items of one conversation or of all, oldest first. It strengthens nothing. */
  async minutes(request: MinutesRequest = {}): Promise<MinutesResult> {
    return minutes(this.#workspace, parse(minutesRequestSchema, request));
  }

  /** Makes the vectors that are missing, and waits for them. */
  async embed(request: EmbedRequest = {}, hooks: EmbedHooks = {}): Promise<EmbedResult> {
    return this.#embeddings.embed(parse(embedRequestSchema, request), hooks);
  }

  /** Has the model write the summaries that are due, and waits for them. */
  async summarize(request: SummarizeRequest = {}, hooks: SummarizeHooks = {}): Promise<SummarizeResult> {
    return this.#summaries.summarize(parse(summarizeRequestSchema, request), hooks);
  }

  /** Builds the summaries up to the root now, without waiting for memories to weaken. */
  async compress(id: string): Promise<results.CompressResult> {
    return { compressed: await this.#workspace.edit(checkId(id), compressToRoot) };
  }

  /** Runs one cycle: compresses what is weak, and prunes only for a threshold or a cap. */
  async decay(request: requests.DecayRequest = {}, hooks: DecayHooks = {}): Promise<results.DecayResult> {
    const exporter = hooks.exportTo === undefined ? undefined : exporterTo(hooks.exportTo);
    return runCycle(this.#workspace, parse(requests.decayRequestSchema, request), hooks, exporter);
  }

  /** Sets a memory's pin, importance or tags. */
  async mark(ref: requests.MemoryRef, request: requests.MarkRequest): Promise<results.Memory> {
    return mark(this.#workspace, checkRef(ref), parse(requests.markRequestSchema, request));
  }

  /** Keeps a memory at full strength, and in every context. */
  async pin(ref: requests.MemoryRef): Promise<results.Memory> {
    return this.mark(ref, { pinned: true });
  }

  async unpin(ref: requests.MemoryRef): Promise<results.Memory> {
    return this.mark(ref, { pinned: false });
  }

  /** Strengthens a memory as an access does or, with `helpful: false`, weakens it. */
  async reinforce(ref: requests.MemoryRef, request: requests.ReinforceRequest = {}): Promise<results.Memory> {
    return reinforce(this.#workspace, checkRef(ref), parse(requests.reinforceRequestSchema, request));
  }

  /** The important memories closest to fading, with their cues. It strengthens nothing: answer with `reinforce`. */
  async review(request: ReviewRequest = {}): Promise<ReviewResult> {
    return review(this.#workspace, parse(reviewRequestSchema, request));
  }

  /** Brings a pruned memory back from the archive, with the summaries above it. */
  async restore(ref: requests.MemoryRef, request: requests.RestoreRequest = {}): Promise<results.RestoreResult> {
    return restore(this.#workspace, checkRef(ref), parse(requests.restoreRequestSchema, request));
  }

  /** Why a memory is as strong as it is, and when it will be compressed and prunable. */
  async explain(ref: requests.MemoryRef, request: requests.PreviewRequest = {}): Promise<results.Explanation> {
    return explain(this.#workspace, checkRef(ref), parse(requests.previewRequestSchema, request));
  }

  /** Erases messages for good: from the tree, the index, the archive and the database's files. */
  async forget(request: requests.ForgetRequest): Promise<results.ForgetResult> {
    return forget(this.#workspace, parse(requests.forgetRequestSchema, request));
  }

  /** Markdown or HTML to read, or a JSON backup that `import` reads back. */
  async export(request: requests.ExportRequest = {}): Promise<string> {
    let text = "";
    for await (const part of this.exportStream(request)) text += part;
    return text;
  }

  /** The same as `export`, in parts. A wrong request fails before the first part. */
  async *exportStream(request: requests.ExportRequest = {}): AsyncGenerator<string> {
    yield* exportStore(this.#workspace, parse(requests.exportRequestSchema, request));
  }

  async stats(): Promise<results.Stats> {
    return stats(this.#workspace, await this.#embeddings.pending(), this.#summaries.isReady);
  }

  /** Verifies the whole store, and names each fault. It changes nothing, unless it is to rebuild the index. */
  async check(request: CheckRequest = {}): Promise<CheckResult> {
    return check(this.#workspace, parse(checkRequestSchema, request));
  }

  /** Makes an access token for the server. One that an agent makes is bound to it. */
  async createToken(request: tokens.TokenRequest = {}): Promise<tokens.NewToken> {
    return createToken(this.#workspace, parse(tokens.tokenRequestSchema, request));
  }

  /** The access tokens, oldest first, without their secrets. */
  async tokens(): Promise<{ tokens: tokens.AccessToken[] }> {
    return listTokens(this.#workspace);
  }

  /** Every server refuses the token from its next request on. */
  async revokeToken(id: string): Promise<tokens.AccessToken> {
    return revokeToken(this.#workspace, checkId(id));
  }

  /** @internal What a server checks requests against: the tokens of every agent, since any of them closes a server. */
  async tokenRecords(): Promise<tokens.TokenRecord[]> {
    return this.#workspace.shared.store.tokens();
  }

  /** Stops asking models, waits for the other work under way, and closes the database. After `forAgent`, it does nothing. */
  async close(): Promise<void> {
    if (!this.#ownsStore) return;
    await Promise.all([this.#embeddings.close(), this.#summaries.close()]);
    return this.#workspace.close();
  }
}
