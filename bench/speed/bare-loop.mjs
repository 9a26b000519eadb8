// The limit: so many `fetch` calls at once, with no journal, cache, retry or budget. Node runs it as it is.
import { readFileSync } from "node:fs";

const [url, width] = process.argv.slice(2);
/** @type {{ parcel: string, expected: string }[]} */
const cases = readFileSync("cases.jsonl", "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));
const queue = cases.values();
let passed = 0;

/** @returns {Promise<void>} */
async function work() {
  for (const { parcel, expected } of queue) {
    const response = await fetch(`${url}/chat/completions`, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ model: "mock", messages: [{ role: "user", content: `Sort the parcel: ${parcel}` }] }),
    });
    passed += Number(JSON.parse(await response.text()).choices[0].message.content === expected);
  }
}

await Promise.all(Array.from({ length: Number(width) }, work));
console.log(passed);
