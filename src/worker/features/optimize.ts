import { unlessBroken } from "../../base/problem";
import { reflectorOfferFor } from "../../features/optimize/reflector-offer";
import { writtenModel } from "../../jobs/stronger-model";
import type { ModelSetting } from "../../providers/settings/schema";
import { loadSuite } from "../../suite/load";
import { amendFile } from "../../suite/writing/amend";
import type { CallContext } from "../call-context";

export const calls = ({ defaults, shell }: CallContext) => ({
  /** A suite that cannot run gets no offer: the run reports what is wrong with it. */
  reflectorOffer: (file: string) =>
    loadSuite(file, defaults)
      .then((suite) => reflectorOfferFor(suite, shell))
      .catch(unlessBroken),

  setReflector: (file: string, setting: ModelSetting) => amendFile(file, { reflector: writtenModel(setting) }),
});
