import { messageOf, rootCause } from "../../base/problem";
import { shortened } from "../../base/text/wording";
import { CallError } from "../call-error";

/** A cloud's chain of credentials gave none. `fix` is a sentence with no full stop. */
export function noCredentials(cloud: string, cause: unknown, fix: string): CallError {
  const [said = ""] = messageOf(rootCause(cause)).split("\n");
  return new CallError("fatal", `Cannot sign in to ${cloud}: ${shortened(said, 300).replace(/\.?$/, ".")} ${fix}.`);
}
