import { tokensOfAll } from "../../../../base/text/tokens";
import { count, shortened } from "../../../../base/text/wording";
import { putTogether } from "../../../../jobs/few-shot/layout";
import { partToAddTo } from "../../../../programs/main-part";
import type { Part, Texts } from "../../../../prompts/part";
import { fill } from "../../../../prompts/templates/template";
import { conform } from "../../../../prompts/write-back/conform";
import { CallError } from "../../../../providers/call-error";
import type { Message } from "../../../../providers/provider";
import { layoutOf, type Move, type MoveContext, type MoveResult, NO_PROPOSAL } from "../moves/move";
import { casesQuotedIn, personalDataFault } from "../reflection/copying";
import { readProposal } from "../reflection/fences";
import { partToRewrite } from "../reflection/targets";
import { type AnsweredRequest, proposalRequest, readWithRepair } from "../reflection/with-repair";
import type { Search } from "../search";
import { describeEvidence, failuresOf } from "./evidence";
import repair from "./repair.md";
import { type Diagnosis, diagnosisIn, instructionsIn } from "./reply";
import { type DiagnosisInput, diagnosisRequest } from "./request";

/** What kind of prompt the reflector is asked for. Candidates from one look at the evidence should differ. */
export const APPROACHES = {
  rules: "Then fix the causes with clear, specific rules, and say exactly what form the answer takes.",
  demonstrate:
    "Then fix the causes with clear, specific rules. Follow them with short examples of your own, in the exact form of an input and its answer, which cover every kind of case.",
  repair:
    "Then fix what still fails with the smallest change that will work. Where the last change broke cases, undo or narrow it.",
  rethink: "The current wording has not fixed these failures, so find another way to get the same rules across.",
};

/** The bytes of cases in one request: about 20,000 tokens, and less each time that a request proves too long. */
const EVIDENCE = { most: 80_000, least: 900, shrink: 3 };
/** A shorter input, such as "where is my card", is anybody's words and not one customer's. */
const SHORTEST_QUOTE = 5;

/** Shows the reflector all the evidence at once, and keeps what it says of the failures. */
export class Diagnoser {
  /** Every kind of failure named so far, and every case whose expected answer was doubted. */
  readonly diagnosis: Diagnosis = { kinds: [], suspects: new Map() };
  private readonly ids: ReadonlySet<number>;
  private readonly unread = new Map<number, Diagnosis>();
  private room = EVIDENCE.most;
  private fitting = EVIDENCE.most;

  constructor(private readonly search: Search) {
    this.ids = new Set(search.cases.map(({ id }) => id));
  }

  move(approach: keyof typeof APPROACHES): Move {
    return {
      name: approach,
      reflects: true,
      propose: (context) =>
        this.propose(context, APPROACHES[approach]).catch((error: unknown) => {
          if (error instanceof CallError) return { kind: "failed", cause: error.message };
          throw error;
        }),
    };
  }

  /** Takes in a round's replies. They are read in the order asked, so that the order of arrival changes nothing. */
  endRound(): void {
    for (const [, { kinds, suspects }] of [...this.unread].sort(([a], [b]) => a - b)) {
      this.diagnosis.kinds.push(...kinds);
      for (const [id, reason] of suspects) this.diagnosis.suspects.set(id, reason);
    }
    this.unread.clear();
    this.room = this.fitting;
  }

  private async propose(context: MoveContext, approach: string): Promise<MoveResult> {
    const { search } = this;
    // A reflector that names no part only ever changes the first, so the parts take turns in that place.
    const first = partToRewrite(context) ?? partToAddTo(search.parts);
    if (!first || failuresOf(search, context.parent).length === 0) return NO_PROPOSAL;
    const parts = [first, ...search.parts.filter((part) => part !== first)] as const;

    const { result: proposal, lastReply } = await readWithRepair(
      context,
      await this.ask(context, { parts, approach }, Math.min(this.room, search.reflectionRoom())),
      (reply) => this.read(context, parts, reply),
      (failed) => fill(repair, failed),
    );
    const diagnosis = diagnosisIn(lastReply, this.ids);
    this.unread.set(context.turn, diagnosis);
    if ("fault" in proposal) return { kind: "failed", cause: proposal.fault };

    const written = Object.values(proposal.texts).join("\n");
    const changes = diagnosis.kinds.map(({ text, ...kind }) =>
      text && written.includes(text) ? { ...kind, text } : kind,
    );
    const reason =
      changes.length > 0
        ? shortened(`Written for: ${changes.map(({ kind }) => kind).join("; ")}`, 400)
        : (readProposal(lastReply, "", []).remark ??
          `Rewritten after the reflector saw ${count(failuresOf(search, context.parent).length, "failure")}`);
    return {
      kind: "child",
      texts: proposal.texts,
      reason,
      changes: changes.length > 0 ? changes : undefined,
      screenOn: [],
    };
  }

  private async ask(
    context: MoveContext,
    input: Omit<DiagnosisInput, "evidence">,
    room: number,
  ): Promise<AnsweredRequest> {
    const evidence = describeEvidence(this.search, context.parent, Math.max(EVIDENCE.least, room), context.random);
    const messages: Message[] = [
      { role: "user", content: diagnosisRequest(this.search, context, { ...input, evidence }) },
    ];
    const request = proposalRequest(context, messages, (reply) => this.read(context, input.parts, reply));
    try {
      return { messages, answer: await this.search.reflect(request) };
    } catch (error) {
      if (!(error instanceof CallError && error.fault === "too-long") || room <= EVIDENCE.least) throw error;
      const smaller = Math.floor(Math.min(room, Buffer.byteLength(evidence)) / EVIDENCE.shrink);
      this.fitting = Math.min(this.fitting, smaller);
      return this.ask(context, input, smaller);
    }
  }

  /** The reflector sees and writes only instructions, so a parent's few-shot examples are put back unchanged. */
  private read(
    { parent }: MoveContext,
    parts: DiagnosisInput["parts"],
    text: string,
  ): { texts: Texts } | { fault: string } {
    const instructionOf = (part: Part): string => layoutOf(parent, part).instruction;
    const instructions = instructionsIn(text, parts, instructionOf);
    if (instructions.size === 0) return { fault: "The reply has no prompt in a fenced block, and no edits." };
    const texts = { ...parent.texts };
    for (const [part, written] of instructions) {
      const named = (fault: string) => ({ fault: parts.length > 1 ? `${part.name}: ${fault}` : fault });
      if ("fault" in written) return named(written.fault);
      const whole = conform(putTogether({ ...layoutOf(parent, part), instruction: written.text }, part), part);
      if ("fault" in whole) return named(whole.fault);
      const leak = this.leakIn(written.text, instructionOf(part));
      if (leak) return named(leak);
      texts[part.name] = whole.text;
    }
    const excess = tokensOfAll(texts) - (this.search.settings.maxPromptTokens ?? Number.POSITIVE_INFINITY);
    return excess > 0 ? { fault: `It is about ${excess} tokens too long.` } : { texts };
  }

  /** An error message if a new instruction has a customer's words or data that the old one did not have. */
  private leakIn(written: string, before: string): string | undefined {
    const personal = personalDataFault(written, before, this.search.cases, this.search.mayQuote);
    if (personal) return personal;
    const quoted = casesQuotedIn(written, before, this.search.cases, SHORTEST_QUOTE).map(({ id }) => id + 1);
    return quoted.length > 0
      ? `It copies the words of these cases: ${quoted.join(", ")}. State the general rule, or make up other words.`
      : undefined;
  }
}
