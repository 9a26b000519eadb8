import type { CallArguments, SymbolicValue, Unknown } from "../../values";
import type { CallPosition, Tracer } from "../tracer";

/** A call of a library's function. */
export interface LibraryCall extends CallArguments {
  tracer: Tracer;
  callee: Unknown;
  at: CallPosition;
  first: SymbolicValue;
  second: SymbolicValue | undefined;
}

/** Computes the symbolic result of a library's function. `undefined` leaves the result unknown. */
export type LibraryStub = (call: LibraryCall) => SymbolicValue | undefined;
