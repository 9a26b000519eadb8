// Records what the real SDKs send for the samples here, against a mock on loopback. Copy this folder into a project
// for each line below, install that line's packages, and append `node record.mjs` to expected.jsonl.
//   ai@4 @ai-sdk/openai@1 zod@3
//   ai@5 @ai-sdk/openai@2 zod@3
//   ai@5 @ai-sdk/openai@2 zod@4
//   ai@6 @ai-sdk/openai@3 zod@3 openai @langchain/openai @langchain/core @openai/agents@0.3
//   ai@6 @ai-sdk/openai@3 zod@4 openai @langchain/openai @langchain/core @openai/agents
//   ai@6.0.37 @ai-sdk/openai@3.0.11 zod@4.3
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";

let body;
const server = createServer(async (request, response) => {
  body = await json(request);
  response.writeHead(400).end();
}).listen(0, "127.0.0.1");
await once(server, "listening");
const baseURL = `http://127.0.0.1:${server.address().port}`;
Object.assign(process.env, { OPENAI_BASE_URL: baseURL, OPENAI_API_KEY: "mock", OPENAI_AGENTS_DISABLE_TRACING: "1" });

const versions = Object.fromEntries(
  ["zod", "ai", "@ai-sdk/openai", "openai", "@langchain/core", "@langchain/openai", "@openai/agents"]
    .filter((name) => existsSync(`node_modules/${name}`))
    .map((name) => [name, JSON.parse(readFileSync(`node_modules/${name}/package.json`, "utf8")).version]),
);
console.log(JSON.stringify({ versions }));

async function record(kind, sdk, file, names, send, call = {}) {
  const samples = await import(`./${file}`);
  for (const of of names.split(" ")) {
    body = undefined;
    await (async () => send(samples[of], call))().catch((error) => body ?? console.error(sdk, of, error.message));
    const { model, messages, stream, temperature, ...sent } = body ?? {};
    console.log(JSON.stringify({ kind, sdk, file, of, call, sent: body ? sent : null }));
  }
}

const MODEL = "gpt-4.1";
const SCHEMAS = "Verdict Book Search Loan Counts";
const formats = (sdk, send, names, call) => record("format", sdk, "schemas.mjs", names, send, call);

const ai = await import("ai");
const provider = (await import("@ai-sdk/openai")).createOpenAI({ baseURL });
const asked = ({ strict }) => ({
  model: provider.chat(MODEL, { structuredOutputs: strict }),
  providerOptions: { openai: { strictJsonSchema: strict } },
  prompt: "Hello",
});
const object = (schema, call) => ai.generateObject({ ...asked(call), schema, schemaName: call.name });
const output = (schema, call) => {
  const wanted = ai.Output.object({ schema });
  return ai.generateText({ ...asked(call), output: wanted, experimental_output: wanted });
};
const offer = (tool, call) => ai.generateText({ ...asked(call), tools: { [call.name]: tool } });
await formats("ai-sdk", object, `${SCHEMAS} Sundry Loose Topic`);
await formats("ai-sdk", object, "Verdict", { name: "verdict" });
await formats("ai-sdk", object, "Search", { strict: true });
await formats("ai-sdk", object, "Verdict", { strict: false });
await formats("ai-sdk", output, "Verdict", { strict: true });
await record("format", "ai-sdk", "with-ai.mjs", "blurb", object);
await record("tool", "ai-sdk", "with-ai.mjs", "search add lend hours write", offer, { name: "key" });
await record("tool", "ai-sdk", "with-ai.mjs", "hours", offer, { name: "key", strict: true });

if (versions.openai) {
  const { OpenAI } = await import("openai");
  const { zodFunction, zodResponseFormat } = await import("openai/helpers/zod");
  const create = (more) => new OpenAI().chat.completions.create({ model: MODEL, messages: [], ...more });
  const format = (schema, { name }) => create({ response_format: zodResponseFormat(schema, name) });
  const tool = (parameters, { name }) => create({ tools: [zodFunction({ name, parameters })] });
  await formats("openai", format, `${SCHEMAS} Sundry Topic`, { name: "answer" });
  await record("tool", "openai", "schemas.mjs", "Verdict Book", tool, { name: "add" });

  const chat = new (await import("@langchain/openai")).ChatOpenAI({ model: MODEL });
  const structured = (schema, call) => chat.withStructuredOutput(schema, call).invoke("Hello");
  const bound = (each, call) => chat.bindTools([each], call).invoke("Hello");
  await formats("langchain", structured, `${SCHEMAS} Sundry`);
  await formats("langchain", structured, "Verdict Book", { name: "answer", strict: false });
  await formats("langchain", structured, `${SCHEMAS} Sundry Topic`, { method: "functionCalling" });
  await formats("langchain", structured, "Verdict", { method: "functionCalling", name: "answer", strict: true });
  await formats("langchain", structured, "Verdict", { method: "jsonMode" });
  await record("tool", "langchain", "with-langchain.mjs", "search add rate made", bound);
  await record("tool", "langchain", "with-langchain.mjs", "add", bound, { strict: true });

  const agents = await import("@openai/agents");
  agents.setOpenAIAPI("chat_completions");
  const run = (more) => agents.run(new agents.Agent({ name: "Librarian", model: MODEL, ...more }), "Hello");
  await formats("openai-agents", (outputType) => run({ outputType }), SCHEMAS);
  await record("tool", "openai-agents", "with-agents.mjs", "add hours search write", (each) => run({ tools: [each] }));
}
server.close();
