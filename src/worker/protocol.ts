import * as z from "zod";
import type { Location } from "../base/problem";
import type { Feedback } from "../cases/feedback";
import type { Drafts, Stock } from "../jobs/drafts";
import type { Exported } from "../jobs/export";
import type { RunOptions } from "../jobs/job";
import type { Picking } from "../jobs/pick";
import type { Said, Say, Stage } from "../jobs/playground";
import type { PreviewOptions, RequestPreview } from "../jobs/preview";
import type { Piece } from "../jobs/preview/layout";
import type { News, Preview } from "../jobs/shell";
import type { CacheStatistics } from "../models/cache";
import type { Tested } from "../models/connection";
import type { EditorReply, EditorRequest } from "../models/editor";
import type { Download } from "../models/local";
import type { Listing } from "../models/openai/list";
import type { Defaults } from "../models/resolve";
import type { ModelSetting } from "../models/setting";
import type { Reach, Served } from "../models/source";
import type { Change } from "../prompts/edits";
import type { Formatter } from "../prompts/fillings";
import type { Versions } from "../prompts/merge";
import type { Texts } from "../prompts/part";
import type { Decisions } from "../prompts/pending";
import type { Place } from "../prompts/place";
import type { Splice } from "../prompts/splice";
import type { ExportFormat } from "../reports/formats";
import type { Step } from "../runs/changes";
import { eventSchema, type Proposed, type Started } from "../runs/events";
import type { Twin, TwinSettings } from "../runs/twin";
import type { Proposal, ProposalOptions } from "../suite/call/propose";
import type { Completion } from "../suite/language/complete";
import type { Diagnostic } from "../suite/language/diagnose";
import type { Hover } from "../suite/language/hover";
import type { Choices, Described } from "../suite/write";
import type { JudgeChoices } from "../suite/write-judge";
import type { Finding } from "../synthesis/audit/finding";
import type { Remark } from "../synthesis/audit/review";
import type { VariationKind } from "../synthesis/variations/kinds";

/** Every message between the extension host, the worker and a run's panel. `pages.ts` has those of the other webviews. */

// Host → worker

export type Task =
  { kind: "start"; job: Started["job"]; suite: string; options: RunOptions } | { kind: "resume"; folder: string };

/** A `Problem` crosses threads as data, so that it keeps its place. */
export type Done<T> = { value: T } | { problem: { reason: string; location: Location | undefined } };

export interface WorkerApi extends InspectApi {
  /** Resolves with the run's folder once it has ended, or `undefined` if the user declined it. */
  run(task: Task, defaults: Defaults): Promise<Done<string | undefined>>;
  /** `WINDOW_CLOSED` is the one reason that is told from the user's Stop. */
  stop(reason?: string): void;
  describeData(file: string): Promise<Done<{ columns: string[]; rows: number }>>;
  /** `undefined` if it needs a key, and the user gives none. */
  listModels(endpoint: Served, defaults: Defaults): Promise<Done<Listing | undefined>>;
  /** Resolves with the script, or `undefined` if the user declined its model. */
  draftEvaluator(suite: string, defaults: Defaults): Promise<Done<string | undefined>>;
  /** These three resolve with `undefined` if the user declined the model. */
  draftInto(
    suite: string,
    wanted: { count: number; intent?: string },
    defaults: Defaults,
  ): Promise<Done<{ table: string; shortfall: string | undefined } | undefined>>;
  chat(
    suite: string,
    sides: Say[],
    unsaved: TypedSuite["unsaved"],
    defaults: Defaults,
  ): Promise<Done<Said[] | undefined>>;
  reviewAt(open: OpenFile, pointer: Pointer, defaults: Defaults): Promise<Done<Reviewed | undefined>>;
  transcribe(audio: Uint8Array<ArrayBuffer>, model: string, defaults: Defaults): Promise<Done<string>>;
  findTwin(suite: string, settings: TwinSettings, defaults: Defaults): Promise<Done<Twin>>;
  pickCases(file: string, picking: Picking): Promise<Done<{ rows: unknown[]; of: number }>>;
  /** A command runs in `folder`, or else in the user's home. */
  testModel(setting: ModelSetting, defaults: Defaults, folder: string | undefined): Promise<Done<Tested>>;
}

/** All that parses the user's files. A large one would hold up the host, and with it every extension. */
export interface InspectApi {
  listPrompts(open: OpenFile, runs: RunsAt | undefined): Promise<Sighting[]>;
  scan(root: string, files: string[]): Promise<[file: string, prompts: Listed[]][]>;
  aim(open: OpenFile, pointer: Pointer, suites: string[]): Promise<Done<Aim>>;
  keptBy(open: OpenFile, spot: Spot, suites: string[]): Promise<Done<Kept>>;
  /** The prompt, schema and data files that a suite names. */
  filesOf(suite: string): Promise<Done<string[]>>;
  /** What a new suite for a prompt would take from the application's source. */
  proposeSuite(place: Place, options: ProposalOptions): Promise<Done<Proposal>>;
  /** Empty for a suite that cannot be read, since its run says why. */
  formattersInDoubt(suite: string, trusted: boolean): Promise<Formatter[]>;
  setTemplate(suite: string, formatter: Formatter): Promise<Done<void>>;
  writeSuite(file: string, place: Place, choices: Choices): Promise<Done<void>>;
  writeEmptyCases(file: string, variables: readonly string[]): Promise<Done<void>>;
  addingKept(suite: string, source: string, text: string): Promise<Done<Splice[]>>;
  settingSchema(suite: string, source: string, schema: Described): Promise<Done<Splice[]>>;
  plan(changes: Change[], files: OpenFile[]): Promise<Done<Plan>>;
  basesOf(changes: Change[], files: OpenFile[]): Promise<Done<string[]>>;
  showParts(parts: ReviewedPart[], files: OpenFile[]): Promise<(ShownPart | undefined)[]>;
  planAccept(parts: ReviewedPart[], files: OpenFile[], chosen: HunkId[]): Promise<Done<SheetEdit[]>>;
  completionsAt(suite: TypedSuite, offset: number): Promise<Completion[]>;
  hoverAt(text: string, offset: number): Promise<Hover | undefined>;
  listTests(suite: string, trusted: boolean): Promise<Done<TestCase[]>>;
  comparables(suite: string, defaults: Defaults): Promise<Done<Comparables>>;
  writeJudge(folder: string, choices: JudgeChoices): Promise<Done<string>>;
  /** The place of a selection as it stands, or with none of the whole file. */
  placeVerbatim(file: string, source: string, spot: Spot): Promise<Done<Place>>;
  cacheStatistics(stores: string[], megabytes: number | undefined): Promise<CacheStatistics[]>;
  clearCaches(stores: string[]): Promise<void>;
  diagnose(suite: TypedSuite): Promise<Diagnostic[]>;
  /** The free findings, and those of the `remarks`, by prompt, that still apply. */
  audit(open: OpenFile, remarks: Map<string, Remark[]>): Promise<(Finding & { uri: string })[]>;
  stockOf(suite: string): Promise<Done<Stock | undefined>>;
  readDrafts(suite: string): Promise<Done<Drafts | undefined>>;
  saveDrafts(suite: string, edit: Pick<Drafts, "version" | "rows" | "rules">): Promise<Done<string>>;
  preview(task: Extract<Task, { kind: "start" }>, defaults: Defaults): Promise<Done<Preview>>;
  /** The pieces spell paths relative to `root`. */
  previewRequest(
    suite: string,
    options: PreviewOptions,
    root: string,
    defaults: Defaults,
  ): Promise<Done<{ preview: RequestPreview; pieces: Piece[] }>>;
  stageOf(suite: string, unsaved: TypedSuite["unsaved"], defaults: Defaults): Promise<Done<Stage>>;
  rivalsOf(suite: string, trusted: boolean): Promise<Done<Comparables["prompts"]>>;
  rate(suite: string, feedback: Feedback): Promise<Done<string>>;
  variables(suite: string, trusted: boolean): Promise<Done<Variables>>;
  exportVariations(folder: string, file: string): Promise<Done<void>>;
  exportPrompt(folder: string, format: ExportFormat, trusted: boolean): Promise<Done<Exported>>;
  /** In the format that `file` is named for. `against` is another run's folder. */
  reportOf(folder: string, file: string, against?: string): Promise<Done<string>>;
}

/** A model's review of the prompt with this name. */
export interface Reviewed {
  name: string;
  summary: string;
  remarks: Remark[];
}

/** What a suite could vary, with what it does unless told otherwise. */
export interface Variables {
  fields: { name: string; isPart: boolean; picked: boolean }[];
  kinds: { kind: VariationKind; about: string; picked: boolean }[];
}

export interface TestCase {
  id: number;
  key: string;
  label: string;
  location: Location;
}

/** What a suite can be compared with. */
export interface Comparables {
  prompts: { spelled: string; label: string; about: string }[];
  model: string;
  profiles: string[];
  hasEvaluator: boolean;
}

/** A suite as the editor has it, with the text of each file that has unsaved changes. */
export interface TypedSuite {
  file: string;
  text: string;
  unsaved: Map<string, string>;
}

/** One document of the editor: a file, or a cell of a notebook. */
export interface Sheet {
  uri: string;
  text: string;
}

/** A file as the editor has it, unsaved edits included. */
export interface OpenFile {
  file: string;
  notebook: boolean;
  sheets: Sheet[];
}

export interface Spot {
  uri: string;
  start: number;
  end: number;
}

/** A prompt, or all the descriptions of a schema or a tool. */
export interface Listed {
  name: string;
  kind: "prompt" | "schema";
  tokens: number;
  /** How its text begins. */
  glimpse: string;
}

export interface Score {
  folder: string;
  value: number;
  cases: number;
  heldOut: boolean;
  unbounded?: boolean;
}

export type Sighting = Listed & { spot: Spot; score: Score | undefined };

/** Where runs are kept. `version` goes up whenever one starts or ends. */
export interface RunsAt {
  stores: string[];
  version: number;
}

export type Pointer = Spot | Pick<Listed, "name" | "kind">;

export interface PromptAim {
  kind: "prompt";
  /** What a new suite is named after. */
  place: Place;
  parts: [name: string, Place][];
  /** It is a skill's description. */
  triggers?: boolean;
  /** Why the file cannot run as its own suite, though files of its kind can. */
  notice?: string;
}

/** What the user points at, with the suites that have it. */
export type Aim = { suites: string[] } & (
  | PromptAim
  | { kind: "schema"; schema: Described }
  | { kind: "unclear"; choices: Listed[] }
);

export interface Kept {
  text: string;
  suites: string[];
}

export interface SheetEdit {
  file: string;
  uri: string;
  source: string;
  splices: Splice[];
}

export interface Plan {
  edits: SheetEdit[];
  /** The edits keep changes of the user's, so their text has no score yet. */
  merged: boolean;
  /** If there are any, the edits replace what the user wrote in those prompts. */
  clashes: Versions[];
}

export type ReviewedPart = Decisions & { place: Place; lineage: Step[] };

export interface HunkId {
  part: number;
  group: number[];
}

export interface ShownHunk extends HunkId {
  ids: number[];
  /** The user changed the same words. */
  clashes: boolean;
  before: string;
  after: string;
  /** What goes and what comes, at offsets in the document. */
  marks: (Splice & { removed: string })[];
  reasons: Omit<Step, "text">[];
}

export interface ShownPart {
  uri: string;
  start: number;
  text: string;
  hunks: ShownHunk[];
}

// Worker → host

export interface RelayedRequest {
  url: string;
  method: string;
  headers: [string, string][];
  body: string | Uint8Array<ArrayBuffer> | undefined;
  redirect: RequestInit["redirect"];
}

export type Relayed<T> = { value: T } | { failure: { message: string; code: string | undefined } };

/** HTTP goes through the host, because only the host's `fetch` honours the user's proxy and certificates. */
export interface RelayApi {
  request(id: number, request: RelayedRequest): Promise<Relayed<{ status: number; headers: [string, string][] }>>;
  /** The next chunk of a response's body, or `undefined` at its end. */
  read(id: number): Promise<Relayed<Uint8Array | undefined>>;
  cancel(id: number): void;
}

export interface ShellApi {
  allow(reaches: Reach[]): Promise<boolean>;
  askEditor(id: number, request: EditorRequest): Promise<EditorReply>;
  cancelEditor(id: number): void;
  confirm(preview: Preview): Promise<boolean>;
  goOn(caution: string): Promise<boolean>;
  approve(proposal: Proposed): Promise<Texts | null>;
  storedKey(baseUrl: string, needed: boolean): Promise<string | undefined>;
  allowDownload(downloads: Download[]): Promise<boolean>;
  downloading(progress: { what: string; done: number; total: number }): void;
  report(news: News): void;
  /** The run's journal is being written. The host learns all else about the run from it. */
  opened(folder: string): void;
}

export type HostApi = RelayApi & ShellApi;

// Host → webview

export const toPanelSchema = z.discriminatedUnion("type", [
  z.object({
    type: z.literal("events"),
    events: z.array(eventSchema),
    /** Who is running it: this window, which can stop it, another process, or nobody. */
    runner: z.enum(["here", "elsewhere", "none"]),
  }),
  z.object({ type: z.literal("overview"), overview: z.string() }),
  z.object({ type: z.literal("results"), events: z.array(eventSchema) }),
  z.object({ type: z.literal("unreadable"), message: z.string() }),
]);
export type ToPanel = z.infer<typeof toPanelSchema>;

// Webview → host

export const fromPanelSchema = z.discriminatedUnion("type", [
  z.object({ type: z.enum(["ready", "stop", "resume", "open-suite", "export", "share"]) }),
  z.object({ type: z.enum(["review", "review-inline", "apply", "want-results"]), candidate: z.int() }),
  z.object({ type: z.literal("open-file"), file: z.string() }),
  z.object({ type: z.literal("decide"), key: z.string(), texts: z.record(z.string(), z.string()).nullable() }),
]);
export type FromPanel = z.infer<typeof fromPanelSchema>;

/** What VS Code keeps of a panel across a reload. */
export const panelStateSchema = z.object({ folder: z.string(), selected: z.int().optional() });
export type PanelState = z.infer<typeof panelStateSchema>;
