import type { Program } from "../../programs/program";
import type { Part } from "../../prompts/part";
import type { Api } from "../../providers/settings/options";
import type { ModelSetting } from "../../providers/settings/schema";
import type { SuiteData } from "../cases/data";
import type { PartReadingOptions } from "../parts";
import type { SuiteFile } from "../schema/parse";

/** Reads one kind of program from a suite. */
export type ProgramReader = (
  suite: SuiteFile,
  data: SuiteData,
  reading: PartReadingOptions,
) => Promise<ProgramAssembly>;

export interface ProgramAssembly {
  program: Program;
  /** Every text that is optimized. */
  parts: Part[];
  /** The parts that are filled with a case's values. */
  messages: Part[];
  notices?: string[];
  /** The column that a user types, where the program knows that. */
  inputField?: string;
  /** The settings of the application's own call. */
  model?: ModelSetting;
  /** The protocol of the recorded calls that the program sends again. */
  replays?: Api;
}

/** A suite's program, ready to run. Each part has the role that it is sent in. */
export interface BuiltProgram extends ProgramAssembly {
  notices: string[];
  /** The data, with the columns that were made up for it. */
  data: SuiteData;
  /** The columns that reach the model and tell one case from another. */
  shown: string[];
}
