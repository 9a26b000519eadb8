export interface CommandSource {
  provider: "command";
  command: string;
  stdin: "text" | "json";
  /** The folder in which the command runs. */
  folder: string;
}
