import type { Program } from "../../programs/program";
import type { Part } from "../../prompts/part";
import type { ModelSetting } from "../../providers/settings/schema";
import type { Data } from "../cases/data";
import type { Reading } from "../parts";
import type { SuiteFile } from "../schema/parse";

/** Reads one kind of program from a suite. */
export type ProgramReader = (suite: SuiteFile, data: Data, reading: Reading) => Promise<Assembly>;

export interface Assembly {
  program: Program;
  /** Every text that is optimized. */
  parts: Part[];
  /** The parts that are filled with a case's values. */
  messages: Part[];
  notices?: string[];
  /** The column that a user types, where the program knows that. */
  speaks?: string;
  /** The settings of the application's own call. */
  model?: ModelSetting;
}
