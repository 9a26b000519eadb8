import { rule } from "../../features/align/rule";
import { writeJudge } from "../../features/align/write-judge";

export const calls = () => ({ writeJudge, rule });
