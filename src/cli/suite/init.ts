import { existsSync } from "node:fs";
import path from "node:path";
import { Problem } from "../../base/problem";
import { columnsOf, readRows } from "../../cases/read-rows";
import { MOST_CALLS } from "../../features/drafting/pick";
import { parsePlace } from "../../prompts/place";
import type { Overrides } from "../../runs/events";
import { loadBare } from "../../suite/bare";
import { type Proposal, proposeSuite } from "../../suite/call/propose";
import { hasMessagesVariable } from "../../suite/cases/messages-column";
import { unusedColumns } from "../../suite/cases/unused-columns";
import { casesPathFor, suitePathFor } from "../../suite/paths";
import { callsOf } from "../../suite/recorded/calls-of";
import { writeEmptyCases, writeSuite } from "../../suite/writing/write";
import { EXIT } from "../exit-codes";
import { modelFor } from "../model-flags";
import { harmless, print, printJson, tell } from "../terminal";

export interface InitFlags {
  json?: boolean;
  data?: string;
  call?: string;
  model?: string;
  baseUrl?: string;
  budget?: Overrides["budget"];
}

const UNLABELLED =
  'The calls have no expected answers. "burnish label SUITE --out FILE --update" has a teacher label a sample of them.';

export async function init(
  spelled: string,
  { json, data, call, model, baseUrl, budget = "light" }: InitFlags,
): Promise<number> {
  const near = process.cwd();
  const place = parsePlace(spelled, near);
  const rows =
    data === undefined
      ? undefined
      : await readRows(data, { sample: MOST_CALLS, parsesMessages: !(await hasMessagesVariable(place)) });
  const columns = rows && columnsOf(rows);
  // Recorded calls have the request already, so nothing is read from the source.
  const recorded = rows && ((await callsOf(place, rows))[0] ?? rows.find((row) => row.call)?.call);
  const proposal: Pick<Proposal, "choices" | "columns" | "notices"> = recorded
    ? { choices: {}, columns: [], notices: [] }
    : await proposeSuite(place, {
        near,
        call: call === undefined ? undefined : parsePlace(call, near),
        model,
        columns,
      });

  const name = model ?? (baseUrl === undefined ? undefined : (recorded?.model.name ?? proposal.choices.settings?.name));
  if (baseUrl !== undefined && name === undefined)
    throw new Problem("--base-url needs --model, the name that the endpoint knows it by.");

  const suite = suitePathFor(place);
  const cases = data === undefined ? casesPathFor(place) : path.resolve(data);
  await writeSuite(suite, place, { ...proposal.choices, data: cases, model: modelFor(name, baseUrl), budget });
  const empty = !existsSync(cases);
  if (empty) await writeEmptyCases(cases, proposal.columns);
  const notices = [...new Set([...proposal.notices, ...(await noticesOf(suite, columns, proposal.columns))])];

  const [shownSuite, shownCases] = [path.relative("", suite), path.relative("", cases)];
  if (json) printJson({ suite, data: cases, notices });
  else {
    for (const notice of notices) tell(harmless(notice));
    print(`Wrote ${shownSuite}. See its request with: burnish preview ${shownSuite}`);
    print(`${empty ? `Add about 30 cases or more to ${shownCases}, then run` : "Run"}: burnish optimize ${shownSuite}`);
  }
  return EXIT.done;
}

/** What a run of the new suite would say, as far as that can be known before its cases are complete. */
async function noticesOf(
  file: string,
  given: readonly string[] | undefined,
  header: readonly string[],
): Promise<string[]> {
  try {
    const { notices, fields, settings, program, answer, replays } = await loadBare(file, {
      columns: given ? [] : header,
      sample: MOST_CALLS,
    });
    if (replays) return [...notices, ...(given?.some((column) => column.toLowerCase() === answer) ? [] : [UNLABELLED])];
    const lacking = fields.filter((field) => given && !given.includes(field) && !program.optional.includes(field));
    return [
      ...notices,
      ...(lacking.length > 0
        ? [
            `The cases have no column for ${lacking.join(", ")}. Add it, or name another under "input" or "variables" in the suite.`,
          ]
        : []),
      ...unusedColumns(
        given?.filter((column) => column.toLowerCase() !== answer.toLowerCase()) ?? [],
        program.columns,
        settings,
      ),
    ];
  } catch (error) {
    if (error instanceof Problem) return [error.reason];
    throw error;
  }
}
