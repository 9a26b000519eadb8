import * as z from "zod";

/**
 * The version of the journal's format. A change that an older reader would misread needs a new version and a migration.
 */
export const JOURNAL_FORMAT = 1;

export const ROLES = ["task", "reflector", "judge", "synthesizer"] as const;
export type ChatRole = (typeof ROLES)[number];
export const ALL_ROLES = [...ROLES, "embedder"] as const;
const role = z.enum(ALL_ROLES);
const score = z.number().nullable();
const cap = z.object({ calls: z.number().optional(), usd: z.number().optional(), minutes: z.number().optional() });
const usage = z.object({
  calls: z.number(),
  cached: z.number(),
  inputTokens: z.number(),
  outputTokens: z.number(),
  usd: z.number().nullable(),
});
export const toolCallSchema = z.object({
  id: z.string(),
  name: z.string(),
  /** As JSON text, which a model may get wrong. */
  args: z.string(),
  /** Data that the provider wants sent back with the call, such as Gemini's signature. */
  echo: z.json().optional(),
});
/** One thing that happened on the way to an output. */
export const stepSchema = z.object({
  kind: z.enum(["model", "tool", "user"]),
  name: z.string(),
  input: z.string(),
  output: z.string(),
});
export const replySchema = z.object({
  text: z.string(),
  calls: z.array(toolCallSchema).optional(),
  body: z.string().optional(),
  cutOff: z.boolean(),
  inputTokens: z.number(),
  outputTokens: z.number(),
  cachedTokens: z.number().optional(),
  cacheWriteTokens: z.number().optional(),
  reasoningTokens: z.number().optional(),
  /** As the provider reported it. */
  usd: z.number().optional(),
  /** How long the model took. */
  ms: z.number().optional(),
});
const texts = z.record(z.string(), z.string());
const failureKind = z.object({
  kind: z.string(),
  /** The ids of the cases that fail in this way. */
  cases: z.array(z.number()),
  /** Words of the candidate's text that are meant to fix it. */
  text: z.string().optional(),
});
const parameters = z.object({ temperature: z.number().optional(), topP: z.number().optional() });

/** What the command line set in place of the suite's own settings. A resumed run applies them again. */
const overrides = z.object({
  model: z.string().optional(),
  reflector: z.string().optional(),
  judge: z.string().optional(),
  synthesizer: z.string().optional(),
  baseUrl: z.string().optional(),
  budget: z.union([z.enum(["light", "medium", "heavy"]), cap]).optional(),
  strategy: z.string().optional(),
  balanced: z.boolean().optional(),
  /** A search's verdict is against the user's prompt on the second of `models`, and allows a loss of this much. */
  margin: z.number().optional(),
  /** The commit that a check tests against, and the user's name for it. */
  base: z.object({ commit: z.string(), name: z.string() }).optional(),
  /** What a test of robustness varies. */
  robustness: z
    .object({ kinds: z.array(z.string()), fields: z.array(z.string()), perCase: z.number() })
    .partial()
    .optional(),
  /** What a comparison takes. A model is spelled as in a suite, and `{}` is the suite's own. */
  prompts: z.array(z.string()).optional(),
  models: z.array(z.record(z.string(), z.unknown())).optional(),
});

const plan = z.object({
  cap,
  /** The calls that the search paces itself by. */
  searchCalls: z.number(),
  /** How many cases of each split are used. An `eval` has all of its cases under `validation`. */
  cases: z.object({ train: z.number(), validation: z.number(), test: z.number() }),
  estimate: z.object({
    calls: z.number(),
    usd: z.number().nullable(),
    minutes: z.number(),
    /** The further calls that the cache is expected to answer. */
    cached: z.number().optional(),
  }),
});

const started = z.object({
  type: z.literal("started"),
  format: z.literal(JOURNAL_FORMAT),
  run: z.string(),
  /** A name in `features/summaries.ts`, or that of a job which a later release adds. */
  job: z.string(),
  at: z.string(),
  /** Paths are relative to the folder that holds `.burnish/`, so a project can move. */
  suite: z.string(),
  parts: z.array(
    z.object({
      name: z.string(),
      place: z.object({
        file: z.string(),
        name: z.string().optional(),
        anchor: z
          .object({ after: z.string(), before: z.string().optional(), verbatim: z.boolean().optional() })
          .optional(),
      }),
      text: z.string(),
    }),
  ),
  checks: z.array(z.string()),
  /** The indexes in `checks` of the checks that grade the suite's rules. */
  rules: z.array(z.number()).optional(),
  models: z.partialRecord(role, z.string()),
  /** Each role's provider, by its OpenTelemetry name where it has one. */
  providers: z.partialRecord(role, z.string()).optional(),
  /** The wire protocol of each model that is called over HTTP, by name. A run without this key spoke Chat Completions. */
  apis: z.record(z.string(), z.string()).optional(),
  /**
   * Digests of all that decides a run's course, each under the name that a user would give it. A run does not resume if
   * any has changed.
   */
  fingerprint: z.record(z.string(), z.string()),
  cache: z.boolean(),
  overrides: overrides.optional(),
  strategy: z.string().optional(),
  /** The edition of the strategies that the run began with, and what their requests to the reflector depend on. */
  search: z.object({ version: z.number(), taskModel: z.string(), weakReflector: z.boolean().optional() }).optional(),
  /** Whether related cases are grouped. A run without this key groups only equal inputs. */
  grouped: z.boolean().optional(),
  /** The user approves each candidate before it is scored. */
  stepByStep: z.boolean().optional(),
  /** The ids of the cases that an `eval` is limited to. */
  only: z.array(z.number()).optional(),
  /** The run's scores are an evaluator's own figures, and not shares from 0 to 1. */
  unbounded: z.boolean().optional(),
  compare: z
    .object({ prompts: z.array(z.object({ name: z.string(), texts })), models: z.array(z.string()) })
    .optional(),
  /** The earlier run that this one starts from. */
  from: z
    .object({
      run: z.string(),
      pool: z.array(z.object({ id: z.number(), texts, parameters: parameters.optional() })),
      /** Digests of the inputs that any earlier search in the chain saw. Those cases cannot be held out again. */
      seen: z.array(z.string()),
    })
    .optional(),
  /** Every label counts the same in the run's scores. */
  balanced: z.boolean().optional(),
  /** The model whose results with the user's prompt the winner is held against, and the loss that is allowed. */
  baseline: z.object({ model: z.string(), margin: z.number() }).optional(),
  /** Set in a run that tests an earlier search's winner on more cases. */
  retest: z
    .object({
      run: z.string(),
      /** Which test of this winner it is. The search's own is the first. */
      look: z.number(),
      texts,
      parameters: parameters.optional(),
      /** The ids of the cases to test on. */
      cases: z.array(z.number()),
      untested: z.number(),
      /** How many cases the search had. */
      searched: z.object({ train: z.number(), validation: z.number() }),
    })
    .optional(),
  /** Set when the replies come from a recording: the path of that journal. */
  replay: z.string().optional(),
  plan,
});

export const causeSchema = z.object({
  by: z.enum(["user", "window", "budget", "provider", "errors", "disk"]),
  message: z.string(),
});

const paired = z.object({
  cases: z.number(),
  before: z.number(),
  after: z.number(),
  interval: z.tuple([z.number(), z.number()]),
  /** Set where some cases are related: how many independent groups all the cases form. */
  groups: z.number().optional(),
});
const change = z.object({ before: z.number(), after: z.number() });

const ended = z.object({
  type: z.literal("ended"),
  status: z.enum(["finished", "stopped", "failed"]),
  /** Why the run stopped or failed. */
  cause: causeSchema.optional(),
  /** For a run that its cap stopped: a cap under which it would finish. */
  neededCap: cap.optional(),
  verdict: z.enum(["better", "worse", "unproven", "unchanged"]).optional(),
  test: paired.optional(),
  /** How many held-out cases ended in errors under each prompt. An evaluation has the same figure twice. */
  errors: change.optional(),
  /** How many cases the verdict leaves out for their errors. */
  leftOut: z.number().optional(),
  /** How many held-out cases the test had no room for. */
  untested: z.number().optional(),
  /** In a run with a baseline model: whether the winner is shown to be within the margin of it. */
  noWorse: z.boolean().optional(),
  /** Each label, check or tag on which the winner is shown to be worse. */
  regressions: z.array(change.extend({ by: z.string(), label: z.string(), cases: z.number() })).optional(),
  /** A held-out answer's mean length, cost and latency. */
  shift: z.object({ characters: change, usd: change, ms: change }).partial().optional(),
  /** An evaluation against the suite's one before it, on the cases that both scored. */
  since: paired.extend({ run: z.string(), fixed: z.number(), broken: z.number() }).optional(),
  /** The prompt's size, in a search for a shorter one. */
  tokens: z.object({ before: z.number(), after: z.number() }).optional(),
  /** How many training cases the winner quotes. */
  quoted: z.number().optional(),
  /** In a test of robustness: the kind of variation whose worst case is lowest. */
  weakest: z.object({ kind: z.string(), worst: z.number() }).optional(),
  /** How many of the cases that the result rests on a model wrote. */
  modelWritten: z.object({ cases: z.number(), of: z.number() }).optional(),
  /** Where a model labelled those cases: how many of their labels a person gave or checked. */
  labels: z.object({ checked: z.number(), of: z.number() }).optional(),
  /** How many of the user's rulings the judge agrees with. */
  rulings: z.object({ agreed: z.number(), of: z.number() }).optional(),
  /** The mean score of an `eval`. */
  score: score.optional(),
  usage,
  elapsedMs: z.number(),
});

export const resultSchema = z.object({
  type: z.literal("result"),
  candidate: z.number(),
  case: z.number(),
  output: z.string().nullable(),
  score,
  /** Whether a test would be green. Where this is absent, only a score of 1 passes. */
  pass: z.boolean().optional(),
  /** Each check's own score, `null` where it did not apply. */
  checks: z.array(score),
  feedback: z.string(),
  error: z.string().nullable(),
  /** The request itself caused the error, as when the model runs out of tokens. An outage is nobody's fault. */
  atFault: z.boolean().optional(),
  /** The case's label, where the score is balanced. */
  stratum: z.string().optional(),
  /** The steps taken, for a program that makes more than one call. */
  trace: z.array(stepSchema).optional(),
  /** The variation of the case that was scored, with the parts that differ for it. */
  varied: z.object({ input: z.string(), expected: z.string().nullable(), texts }).optional(),
  /** What the task model cost and took for one answer. */
  taskUsd: z.number().optional(),
  /** What prompt caching took off `taskUsd`. A prompt's cost is shown and compared without that. */
  savedUsd: z.number().optional(),
  ms: z.number().optional(),
});

export const eventSchema = z.discriminatedUnion("type", [
  started,
  z.object({ type: z.literal("resumed"), at: z.string(), cap }),
  z.object({
    /** The plan was made again, from what the calls so far really cost. */
    type: z.literal("planned"),
    /** When, such as "round 2". */
    stage: z.string(),
    reason: z.string(),
    plan,
    /** The notices that held only for the plan before. */
    outdates: z.array(z.string()).optional(),
    /** Before a final test that is sized to a cap in dollars: the search's cost, and that of a test case. */
    costs: z.object({ searchUsd: z.number(), usdPerTest: z.number(), headroomUsd: z.number() }).optional(),
  }),
  z.object({ type: z.literal("notice"), message: z.string() }),
  z.object({
    type: z.literal("case"),
    id: z.number(),
    side: z.enum(["train", "validation", "test"]),
    input: z.string(),
    expected: z.string().nullable(),
    /** The paths of the case's images and PDFs. */
    files: z.array(z.string()).optional(),
    /** The case's flavours, and its group if it is a rated conversation. */
    tags: z.record(z.string(), z.string()).optional(),
    /** Shared by the cases of one group. */
    related: z.string().optional(),
  }),
  z.object({
    type: z.literal("call"),
    /** A digest of the role, the messages and the sample number. */
    request: z.string(),
    role,
    /** Set when a fallback answered, or a further model of a comparison. */
    model: z.string().optional(),
    reply: replySchema,
    /** What the call costs, whether or not the cache spared it. */
    usd: z.number().nullable(),
    /** What the provider's prompt cache took off that cost. Writing to the cache makes it negative. */
    savedUsd: z.number().optional(),
    cached: z.boolean(),
    elapsedMs: z.number(),
  }),
  z.object({
    type: z.literal("sent"),
    /** Under a cap in calls: the requests that went out so far, less those that failed. It is written before each goes. */
    calls: z.number(),
  }),
  z.object({
    type: z.literal("unconfirmed"),
    /** The likely cost of all the requests that went out and have no reply. It counts against a dollar cap. */
    usd: z.number(),
  }),
  z.object({
    type: z.literal("pause"),
    model: z.string(),
    /** Why calls to the model wait, or `null` when they go on. */
    message: z.string().nullable(),
  }),
  z.object({
    type: z.literal("call-failed"),
    request: z.string(),
    role,
    fault: z.enum(["transient", "request", "too-long"]),
    message: z.string(),
  }),
  resultSchema,
  z.object({
    type: z.literal("candidate"),
    /** The user's own text is candidate 0. */
    id: z.number(),
    parent: z.number().nullable(),
    round: z.number(),
    move: z.string(),
    reason: z.string(),
    texts,
    /** Sampling parameters that replace the model's own. */
    parameters: parameters.optional(),
    otherParent: z.number().optional(),
    /** The kinds of failure that the changes from the parent are for. */
    changes: z.array(failureKind).optional(),
  }),
  z.object({
    type: z.literal("proposed"),
    /** A digest of what was proposed. */
    key: z.string(),
    parent: z.number(),
    reason: z.string(),
    texts,
    /** Why the user's edit of the proposal cannot be used. `texts` then holds the edit. */
    fault: z.string().optional(),
  }),
  z.object({
    type: z.literal("decided"),
    key: z.string(),
    /** The texts as the user approved them. `null` if the user rejected the proposal. */
    texts: texts.nullable(),
  }),
  z.object({
    type: z.literal("contribution"),
    /** One of the user's alternatives. */
    text: z.string(),
    inWinner: z.boolean(),
    gain: z.number(),
    interval: z.tuple([z.number(), z.number()]),
    cases: z.number(),
  }),
  z.object({
    type: z.literal("agreement"),
    labels: z.array(z.string()),
    judges: z.array(z.object({ candidate: z.number(), confusion: z.array(z.array(z.number())) })),
    /** The rank correlation of each cheap metric with the labels. `towards` is the label that counts as highest. */
    metrics: z
      .object({
        cases: z.number(),
        towards: z.string(),
        correlations: z.array(z.object({ name: z.string(), rho: z.number().nullable() })),
      })
      .optional(),
  }),
  z.object({
    type: z.literal("proposal-failed"),
    round: z.number(),
    slot: z.number(),
    move: z.string(),
    cause: z.string(),
  }),
  z.object({
    type: z.literal("rated"),
    candidate: z.number(),
    /** Why the candidate did not join the pool, if it did not. */
    dropped: z.string().optional(),
    /** The best candidate so far. */
    best: z.number(),
  }),
  z.object({
    type: z.literal("findings"),
    /** The winner's known failures on the search's cases, by kind. */
    remaining: z.array(failureKind),
    /** The cases whose expected answer the reflector doubts. */
    suspects: z.array(
      z.object({
        case: z.number(),
        /** The data file's name, and the line. */
        place: z.string(),
        input: z.string(),
        expected: z.string(),
        reason: z.string(),
      }),
    ),
  }),
  z.object({
    /** What the panel shows of the evaluation before this one, which may be deleted later. */
    type: z.literal("previous"),
    at: z.string(),
    texts,
    otherModels: z.boolean(),
    /** Its results on the cases whose score has changed, under this run's ids. */
    results: z.array(z.object({ case: z.number(), score: z.number(), output: z.string().nullable() })),
  }),
  z.object({
    type: z.literal("searchable"),
    /** Short digests of the inputs that the search may read, joined. It shows the reflector some that it never runs. */
    inputs: z.string(),
  }),
  z.object({ type: z.literal("searched"), winner: z.number(), reason: z.string() }),
  ended,
]);

export type RunEvent = z.infer<typeof eventSchema>;
export type EventOf<T extends RunEvent["type"]> = Extract<RunEvent, { type: T }>;
export type Emit = (event: RunEvent) => void;

export type Role = z.infer<typeof role>;
export type Overrides = z.infer<typeof overrides>;
export type Cap = z.infer<typeof cap>;
export type Usage = z.infer<typeof usage>;
export type Started = EventOf<"started">;
export type Plan = Started["plan"];
export type Ended = EventOf<"ended">;
export type Cause = NonNullable<Ended["cause"]>;
export type Verdict = NonNullable<Ended["verdict"]>;
export type HeldOut = NonNullable<Ended["test"]>;
export type ToolCall = z.infer<typeof toolCallSchema>;
export type Step = z.infer<typeof stepSchema>;
export type FailureKind = z.infer<typeof failureKind>;
export type Sampling = z.infer<typeof parameters>;
export type Proposed = EventOf<"proposed">;
