import { baseTexts, pendingHunks, planAccept } from "../inspect/inline-review";
import { planApply } from "../inspect/plan-apply";

export const calls = () => ({ planApply, baseTexts, pendingHunks, planAccept });
