import { writeFileSync } from "node:fs";
import path from "node:path";
import { startEndpoint } from "./endpoint";
import { jsonLines, PROMPT, parcels, roleByPlaceholder, sorter } from "./sorting-task";

/** For benchmarks: lays the sorting task out in a folder, serves its mock, and prints the mock's address. */
const [folder, cases] = process.argv.slice(2);
writeFileSync(path.join(folder, "sort.md"), PROMPT);
writeFileSync(path.join(folder, "cases.jsonl"), jsonLines(parcels(Number(cases))));
startEndpoint(sorter, roleByPlaceholder).then(({ url }) => console.log(url));
