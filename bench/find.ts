import { benchLenses } from "./find/lenses";
import { benchListing } from "./find/listing";
import { runBenchmark } from "./measure";

/** `npm run bench:find` runs both. `-- repository` lists only the repository, and `-- py ts` times only those lenses. */
runBenchmark(async () => {
  const chosen = process.argv.slice(2);
  if (chosen.join() !== "repository") await benchLenses(chosen);
  if (chosen.length === 0 || chosen.includes("repository")) await benchListing();
});
