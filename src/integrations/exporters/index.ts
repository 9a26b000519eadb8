import path from "node:path";
import { Problem } from "../../base/problem";
import { tokensOfAll } from "../../base/text/tokens";
import { sentence } from "../../jobs/report-blocks";
import { fencedAs, markdownOf } from "../../reports/markdown";
import { outcomeOf } from "../../reports/status";
import { candidateIn } from "../../runs/changes";
import { readView } from "../../runs/journal/read";
import { journalIn, rootOf } from "../../runs/store";
import { type CandidateView, isSearch, type RunView, scoreSummaryOf } from "../../runs/view";
import { cautionFor, nameOf } from "../../runs/view/wording";
import { loadSuite } from "../../suite/load";
import type { Suite } from "../../suite/suite";
import { dspyOf } from "./dspy";
import type { ExportFormat } from "./formats";
import { langChainOf } from "./langchain";
import { messageTemplatesOf } from "./messages";

export interface Exported {
  text: string;
  /** Cautions on the exported text. */
  notices: string[];
}

interface ExportInput {
  view: RunView;
  candidate: CandidateView;
  /** Loads the suite, for formats that need the messages' roles and variables. */
  suite(): Promise<Suite>;
}

const asJson = (value: object): string => `${JSON.stringify(value, undefined, 2)}\n`;

const EXPORTERS: Record<ExportFormat, (subject: ExportInput) => Promise<{ text: string; notice?: string }>> = {
  async text({ candidate: { texts } }) {
    const parts = Object.entries(texts);
    return {
      text: parts.map(([name, text]) => (parts.length > 1 ? `[${name}]\n${text.trimEnd()}\n` : text)).join("\n"),
    };
  },
  async markdown({ view, candidate }) {
    const { title, detail } = outcomeOf(view);
    const evidence = isWinner(view, candidate) ? `${title}. ${sentence(detail)}` : `Candidate ${candidate.id}.`;
    const say = (kind: "title" | "heading" | "text", text: string): string =>
      markdownOf({ title, blocks: [{ kind, text }] });
    const parts = Object.entries(candidate.texts).map(
      ([name, text]) => `${say("heading", name)}\n${fencedAs("text", text.trimEnd())}\n`,
    );
    return {
      text: [
        say("title", nameOf(view.started)),
        say("text", `${evidence} Burnish run ${view.started.run}.`),
        ...parts,
      ].join("\n"),
    };
  },
  async json({ view, candidate }) {
    const { started, ended, usage } = view;
    const original = candidateIn(view, 0);
    const both = <T>(of: (each: CandidateView) => T): object => ({ before: of(original), after: of(candidate) });
    const tested = isWinner(view, candidate) ? ended : undefined;
    const metrics = {
      verdict: tested?.verdict ?? null,
      test: tested?.test ?? null,
      validation: both((each) => (each.state === "pooled" ? scoreSummaryOf(view, each).score : null)),
      tokens: both(({ texts }) => tokensOfAll(texts)),
      modelWritten: tested?.modelWritten,
      usage,
    };
    const { id, texts: optimized, parameters } = candidate;
    const head = {
      version: 1,
      run: started.run,
      candidate: id,
      model: started.models.task,
      replay: started.replay && true,
    };
    return { text: asJson({ ...head, original: original.texts, optimized, parameters, metrics }) };
  },
  langchain: async ({ candidate, suite }) => ({
    text: asJson(langChainOf(messageTemplatesOf(await suite(), candidate.texts, "LangChain"))),
  }),
  async dspy({ candidate, suite }) {
    const { state, signature } = dspyOf(await suite(), candidate.texts);
    const notice = `Load it with dspy.Predict("${signature}").load(FILE). DSPy adds wording of its own, so scores may differ there.`;
    return { text: asJson(state), notice };
  },
};

function isWinner({ searched }: RunView, { id }: CandidateView): boolean {
  return (searched?.winner ?? 0) === id;
}

/** A run's best prompt, or another of its candidates, for use elsewhere. */
export async function exportPrompt(
  folder: string,
  format: ExportFormat,
  id: number | undefined,
  trusted: boolean,
): Promise<Exported> {
  const view = await readView(journalIn(folder));
  const candidate = candidateIn(view, id);
  const suite = async (): Promise<Suite> => {
    const loaded = await loadSuite(path.resolve(rootOf(folder), view.started.suite), { trusted });
    if (loaded.parts.map(({ name }) => name).join() === view.started.parts.map(({ name }) => name).join())
      return loaded;
    throw new Problem(
      "The suite's parts changed after this run. Undo that, or export as text, markdown or json.",
      loaded.at("prompt"),
    );
  };
  const { text, notice } = await EXPORTERS[format]({ view, candidate, suite });
  return {
    text,
    notices: [isSearch(view.started) ? cautionFor(view, candidate) : undefined, notice].filter(
      (each) => each !== undefined,
    ),
  };
}
