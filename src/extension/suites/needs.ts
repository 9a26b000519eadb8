/** What a command needs of its suite. It decides which questions the user is asked before the command acts. */
export interface SuiteNeeds {
  /** "required": the suite must have cases. "drafted": a new suite gets drafted cases. "none": cases are not asked for. */
  cases: "required" | "drafted" | "none";
  /** A file of recorded calls that the suite must take its cases from. */
  calls?: string;
  /** A new suite's budget is asked for. Otherwise it is "light". */
  budget?: boolean;
  /** The command writes new text, so it must know how the application fills the prompt's placeholders. */
  formatter?: boolean;
}
