import { findTwin } from "../../features/twin";
import type { TwinSettings } from "../../features/twin/result";
import type { CallContext } from "../call-context";

export const calls = ({ shell }: CallContext) => ({
  find: (suite: string, settings: TwinSettings) => findTwin(suite, settings, shell),
});
