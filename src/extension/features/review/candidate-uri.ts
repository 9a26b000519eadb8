import * as vscode from "vscode";
import * as z from "zod";
import { parseJson } from "../../../base/json";
import { isNotebook } from "../../workbench/documents";

/** The address of a document that shows a candidate. It holds all that the text is made from, so it survives a reload. */
const querySchema = z.object({ folder: z.string(), candidate: z.int(), uri: z.string() });
export type CandidateQuery = z.infer<typeof querySchema>;

export function candidateUri(scheme: string, file: string, { folder, candidate, uri }: CandidateQuery): vscode.Uri {
  // Under a notebook's own name, a cell's text would be opened as a whole notebook.
  const named = vscode.Uri.file(isNotebook(file) ? `${file}.py` : file);
  return named.with({ scheme, query: JSON.stringify({ folder, candidate, uri }) });
}

export function candidateAt(scheme: string, uri: vscode.Uri | undefined): CandidateQuery | undefined {
  return uri?.scheme === scheme ? querySchema.safeParse(parseJson(uri.query)).data : undefined;
}
