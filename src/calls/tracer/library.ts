import type { Arguments, Unknown, Value } from "../values";
import type { Caller, Tracer } from "./tracer";

/** A call of a library's function. */
export interface Call extends Arguments {
  tracer: Tracer;
  callee: Unknown;
  at: Caller;
  first: Value;
  second: Value | undefined;
}

/** What the function gives. `undefined` leaves its result unknown. */
export type Library = (call: Call) => Value | undefined;
