import { findTwin } from "../../jobs/twin";
import type { TwinSettings } from "../../runs/twin";
import type { CallContext } from "../call-context";

export const calls = ({ shell }: CallContext) => ({
  find: (suite: string, settings: TwinSettings) => findTwin(suite, settings, shell),
});
