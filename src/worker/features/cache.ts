import { Cache } from "../../engine/gate/cache";
import type { CallContext } from "../call-context";

export const calls = ({ defaults }: CallContext) => ({
  statistics: (stores: string[]) => stores.map((store) => new Cache(store, defaults.cacheMegabytes).statistics()),

  clear(stores: string[]): void {
    for (const store of stores) new Cache(store).clear();
  },
});
