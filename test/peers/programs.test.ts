import path from "node:path";
import { beforeAll, expect, test } from "vitest";
import { pythonWith } from "../../scripts/python";
import { node } from "../support/cli";
import { folderWith } from "../support/project";
import { serviceThat } from "../support/services";

// Programs on frameworks in Python: recorded and replayed, and run as a suite's `program`.

let python;
beforeAll(async () => {
  python = process.env.BURNISH_PEERS_PYTHON ?? (await pythonWith("programs", path.join(__dirname, "programs.txt")));
});

const HEAD = `def prompt_for(depot):
    return f"You sort parcels at {depot}. Answer with one bin."

def weigh(id: str) -> str:
    """Weighs a parcel."""
    return f"{id} kg"
`;
const PROGRAMS = {
  "the Agents SDK": `from agents import Agent, Runner, function_tool, set_tracing_disabled
set_tracing_disabled(True)
agent = Agent(name="Sorter", model="gpt-4.1", instructions=prompt_for("Leeds"), tools=[function_tool(weigh)])
print(Runner.run_sync(agent, "parcel-0").final_output)`,
  LangChain: `from langchain_openai import ChatOpenAI
model = ChatOpenAI(model="gpt-4.1", seed=4).bind_tools([weigh])
messages = [("system", prompt_for("Leeds")), ("user", "parcel-0")]
call = model.invoke(messages)
result = {"role": "tool", "tool_call_id": call.tool_calls[0]["id"], "content": weigh(**call.tool_calls[0]["args"])}
print("".join(chunk.text for chunk in model.stream([*messages, call, result])))`,
};

test.each(Object.keys(PROGRAMS))(
  "a program on %s sends the same requests by itself, replayed and under the gate",
  async (name) => {
    const service = await serviceThat(({ results }) =>
      results.length === 0 ? { calls: [["weigh", { id: "7" }]] } : `red ${results}`,
    );
    const suite = (more) =>
      JSON.stringify({
        prompt: "app.py#prompt_for",
        checks: ["is-json"],
        model: { name: "gpt-4.1", baseUrl: service.url },
        concurrency: 1,
        ...more,
      });
    const folder = folderWith({
      "app.py": `${HEAD}\n${PROGRAMS[name]}\n`,
      "replay.burnish.yaml": suite({ data: "calls.jsonl" }),
      "program.burnish.yaml": suite({
        data: [{ input: "a" }],
        program: { command: `"${python}" app.py`, timeoutSeconds: 120 },
      }),
    });
    const cli = (...words) => node("dist/cli.js", words, folder.root, { OPENAI_API_KEY: "made-up" });
    const sent = () => service.requests.splice(0).map(({ body }) => ({ ...body, stream_options: undefined }));

    const recorded = await cli("record", "--out", "calls.jsonl", "--base-url", service.url, "--", python, "app.py");
    const own = sent();
    expect([recorded.stdout.trim(), own.length]).toEqual(["red 7 kg", 2]);
    for (const file of ["replay", "program"]) {
      const { code, stderr } = await cli("eval", `${file}.burnish.yaml`, "--no-cache");
      expect([code, sent()], stderr).toEqual([0, own]);
    }
  },
);
