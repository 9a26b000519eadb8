import * as vscode from "vscode";
import { Problem } from "../../base/problem";
import type { EditorFeature } from "../feature";
import { SUITE_NAME } from "../ids";
import type { SuiteResolver } from "../suites/resolver";
import { showFile } from "../workbench/show";

const KINDS: (vscode.QuickPickItem & { key: string; snippet: string })[] = [
  {
    label: "Tools",
    detail: "A tool loop on your own module. A case's `calls` says which it should call",
    key: "tools",
    snippet: "\n  file: ${1:tools.ts}\n  maxSteps: ${2:6}",
  },
  {
    label: "An MCP server",
    detail: "A tool loop on a server that Burnish starts",
    key: "tools",
    snippet: "\n  mcp: ${1:node server.js}\n  file: ${2:server.js}",
  },
  {
    label: "Your own program",
    detail: "Any command, unchanged, in a scratch copy with the candidate written in",
    key: "program",
    snippet: "\n  command: ${1:python app.py}",
  },
  {
    label: "An agent",
    detail: "A command line that reads your skill or instruction file",
    key: "program",
    snippet: "\n  command: ${1:claude -p}\n  agent: true",
  },
  {
    label: "A pipeline",
    detail: "Several prompts in a row. Name each under `prompt`",
    key: "steps",
    snippet: " [${1:first}, ${2:second}]",
  },
  {
    label: "A signature",
    detail: "Typed inputs and outputs, with parsing and one repair",
    key: "signature",
    snippet: '\n  fields: "${1:question -> answer: number}"\n  style: ${2|predict,chain-of-thought,react|}',
  },
  { label: "A simulated user", detail: "A model follows each case's `goal`", key: "maxTurns", snippet: " ${1:4}" },
  { label: "Images or PDFs", detail: "A column of the cases holds their paths", key: "files", snippet: " [${1:scan}]" },
  {
    label: "A skill's triggering",
    detail: "For `prompt: SKILL.md#description`, on requests that should and should not pick it",
    key: "trigger",
    snippet: "\n  others: [${1}]",
  },
];

interface Dependencies {
  suites: SuiteResolver;
}

export function setUpProgramFeature({ suites }: Dependencies): EditorFeature {
  return {
    commands: {
      "burnish.setUpProgram": {
        run: suites.command({ cases: "none" }, setUpProgram),
        more: ["Search", "For more than one call"],
      },
    },
  };
}

/** Inserts the keys for a kind of program in a suite, for the user to fill in. */
async function setUpProgram(suite: string): Promise<void> {
  if (!SUITE_NAME.test(suite))
    throw new Problem("A program is set up in a Burnish suite, and this file is another tool's. Write one.", {
      file: suite,
    });
  const kind = await vscode.window.showQuickPick(KINDS, {
    title: "Burnish: What runs the prompt?",
    matchOnDetail: true,
  });
  if (!kind) return;
  const editor = await showFile({ file: suite });
  const text = editor.document.getText();
  const present = text.search(new RegExp(`^${kind.key}:`, "m"));
  const at = editor.document.positionAt(present < 0 ? text.length : present);
  editor.selection = new vscode.Selection(at, at);
  if (present < 0) await editor.insertSnippet(new vscode.SnippetString(`\n${kind.key}:${kind.snippet}\n`), at);
}
