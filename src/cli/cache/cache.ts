import { Cache } from "../../engine/gate/cache";
import { describeCache } from "../../engine/gate/cache-wording";
import { defaultsIn, variablesFor } from "../../library/environment";
import { storesAround } from "../../runs/store";
import { EXIT } from "../exit-codes";
import { print, printJson } from "../terminal";

/** Shows the size of the working folder's caches, and with `clear` then empties them. */
export async function cache(action: "stats" | "clear", { json }: { json?: boolean }): Promise<number> {
  const { cacheMegabytes } = defaultsIn(await variablesFor("."));
  const caches = (await storesAround(process.cwd())).map((store) => new Cache(store, cacheMegabytes));
  const statistics = caches.map((each) => each.statistics());
  if (action === "clear") for (const each of caches) each.clear();
  if (json) printJson(statistics);
  else if (caches.length === 0) print(`There is no cache in ${process.cwd()}. Go to the suite's folder.`);
  else
    for (const each of statistics)
      print(`${action === "clear" ? "Cleared " : ""}${each.folder}: ${describeCache(each)}.`);
  return EXIT.done;
}
