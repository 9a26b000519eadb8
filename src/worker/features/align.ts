import { writeJudge } from "../../features/align/write-judge";

export const calls = () => ({ writeJudge });
