import { count } from "../base/text/wording";
import type { RunContext } from "../jobs/job";
import { withoutReasoning } from "../providers/answer";
import type { EventOf } from "../runs/events";
import { RunHopeless } from "../runs/interruption";

/** When the task model's first so many replies are all empty, the limit is at fault, and not the cases. */
const HOPELESS_REPLIES = 5;

/**
 * Tells the user when reasoning takes all of a reply limit that they set, and stops a run that gets no answer at all.
 * The limit is what their application sends, so Burnish never raises it.
 */
export function watchEmptyReplies({ models, execution, gate, journal }: RunContext): (call: EventOf<"call">) => void {
  let empty = 0;
  let hasAnswered = journal.earlier.some((event) => event.type === "call" && event.role === "task" && !isEmpty(event));
  return (call) => {
    const { role } = call;
    if (!isEmpty(call)) {
      hasAnswered ||= role === "task";
      return;
    }
    const others = [...models.extraTaskModels, ...models.steps];
    const model = call.model === undefined ? models.roles[role] : others.find(({ name }) => name === call.model);
    if (model?.maxTokens === undefined || model.limitIsOurs) return;

    const where = role === "task" ? "in the suite and in your application" : `on the "${role}"`;
    const message = `${model.name} used its whole limit of ${count(model.maxTokens, "token")} on reasoning, and gave no answer. Raise "maxTokens" ${where}, remove it, or lower "reasoningEffort".`;
    execution.notify(message);
    // In a comparison, the other models' scores are still wanted.
    if (role === "task" && !hasAnswered && models.extraTaskModels.length === 0 && ++empty === HOPELESS_REPLIES)
      gate.interrupt(new RunHopeless("errors", `${message} Then start a new run.`));
  };
}

function isEmpty({ reply }: EventOf<"call">): boolean {
  return reply.cutOff && !reply.calls?.length && withoutReasoning(reply).trim() === "";
}
