import type { Program } from "../../programs/program";
import type { Part } from "../../prompts/part";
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
}
