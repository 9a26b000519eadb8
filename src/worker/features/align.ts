import { writeJudge } from "../../suite/write-judge";

export const calls = () => ({ writeJudge });
