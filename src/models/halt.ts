import type { Cause } from "../runs/events";

/** The run cannot go on for now. Unlike a failed call, this is never recorded against a case. */
export class Halt extends Error {
  constructor(
    readonly by: Cause["by"],
    message: string,
  ) {
    super(message);
    this.name = "Halt";
  }
}
