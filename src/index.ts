export type { SummarizeHooks, SummarizeRequest, SummarizeResult } from "./compression/model/summaries.js";
export type { DecayHooks } from "./decay/cycle.js";
export type { ImportOptions, ImportResult, ImportSource } from "./ingest/import.js";
export type { FadingMemory } from "./library.js";
export type { AccessToken, NewToken, TokenRequest } from "./models/access.js";
export type { LabelRequest, Topic, TopicsRequest, TopicsResult } from "./models/catalogue.js";
export type { ChatMessage } from "./models/chat/read.js";
export type { CheckRequest, CheckResult, Fault } from "./models/check.js";
export { type ErrorCode, MemoryError, ProviderError } from "./models/errors.js";
export type { EventType, MemoryEvent } from "./models/events.js";
export type {
  ClustersRequest,
  ClustersResult,
  DigestRequest,
  ExtractRequest,
  ExtractResult,
  Graph,
  LinkResult,
  LinksRequest,
} from "./models/links.js";
export type { Message } from "./models/message.js";
export type { MinutesItem, MinutesRequest, MinutesResult } from "./models/minutes.js";
export type { FactsRequest, FactsResult, NoteRequest, RememberResult, StoredNote } from "./models/note-requests.js";
export type { Profile, ProfileRequest, StandingInstruction } from "./models/profile.js";
export type {
  AccessRequest,
  AcrossRequest,
  AddRequest,
  AppendRequest,
  ContextRequest,
  DecayRequest,
  ExportRequest,
  FitRequest,
  ForgetRequest,
  ListRequest,
  MarkRequest,
  MemoryRef,
  PreviewRequest,
  Progress,
  RecallRequest,
  ReinforceRequest,
  RestoreRequest,
  SearchRequest,
  ViewRequest,
} from "./models/requests.js";
export type {
  AddResult,
  CompressResult,
  ContextResult,
  Conversation,
  DecayResult,
  DrillResult,
  Explanation,
  FitResult,
  ForgetResult,
  Hit,
  ListResult,
  Memory,
  RestoreResult,
  SearchResult,
  Stats,
  TreeResult,
  ViewResult,
} from "./models/results.js";
export type { ReviewedMemory, ReviewRequest, ReviewResult } from "./models/review.js";
export type { Curve, DecaySettings } from "./models/settings.js";
export { type MemoryOptions, openMemory } from "./open.js";
export type { Embedder, EmbedOptions } from "./providers/embedder.js";
export type { Complete, Completion, CompletionRequest } from "./providers/language-model.js";
export type { EmbedHooks, EmbedRequest, EmbedResult } from "./recall/embeddings/fill.js";
export type { Listener } from "./workspace/events/listeners.js";
