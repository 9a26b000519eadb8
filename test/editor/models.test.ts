import { readFileSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { failure } from "../support/endpoint";
import { editor, endpoint, folder, openAlone, setUpJourney, soon, status, textOf } from "../support/journey";
import { endpointThat } from "../support/project";
import { startProxy } from "../support/proxy";
import { jsonLines, PROMPT, parcels, parcelsIn, roleByPlaceholder, sorter } from "../support/sorting-task";

const [STORED_KEY, VARIABLE_KEY] = ["sk-planted-stored-4f9a", "sk-planted-variable-71c2"];
const answer = (request) => (parcelsIn(request.text).length > 0 ? sorter(request) : "OK");

describe("models, keys and errors, with the packaged extension in real VS Code", () => {
  let behindEditor, proxy;
  /** All that the extension host sends to the window, webviews' messages included. */
  const frames = [];
  const toasts = async () => (await editor.page.locator(".notification-toast").allInnerTexts()).join("\n");
  const settings = () => JSON.parse(readFileSync(path.join(editor.userDataFolder, "User/settings.json"), "utf8"));
  const start = async (name, command, suite) => {
    folder.write(`${name}.burnish.yaml`, stringify({ prompt: "sort.md", data: "cases.jsonl", ...suite }));
    await openAlone(`${name}.burnish.yaml`);
    await editor.runCommand(`Burnish: ${command} Prompt`);
  };

  setUpJourney({
    files: { "sort.md": PROMPT, "cases.jsonl": jsonLines(parcels(90)) },
    answer,
    // The user gives each of these models more than one role.
    roleOf: roleByPlaceholder,
    async prepare(atEnd) {
      endpoint.key = STORED_KEY;
      behindEditor = await endpointThat(answer, { roleOf: roleByPlaceholder, atEnd });
      proxy = await startProxy(endpoint);
      atEnd(proxy.close);
      return {
        extensionPath: "test/editor/model-extension",
        settings: {
          "burnish.confirmBeforeRun": false,
          "http.proxy": proxy.url,
          "http.useLocalProxyConfiguration": true,
        },
        env: { MOCK_MODEL_URL: behindEditor.url, MY_KEY: VARIABLE_KEY },
      };
    },
  });
  beforeAll(() => {
    editor.page.on("websocket", (socket) => socket.on("framereceived", ({ payload }) => frames.push(String(payload))));
  });

  test("Choose Model lists an endpoint's models, takes a key until it fits, and tests the connection", async () => {
    await editor.runCommand("Burnish: Choose Model");
    await editor.pick("Task model", { title: "Choose Model" });
    await editor.pick("vLLM…", { title: "Task model" });
    await editor.type(endpoint.url, { title: "Task model" });
    await editor.type("wrong", { title: "API key" });
    await editor.page.getByText("The endpoint refused the stored key").first().waitFor();
    await editor.type(STORED_KEY, { title: "API key" });
    await editor.pick("mock", { placeholder: "Models at" });

    await soon(toasts).toMatch(/It answered in [\d.]+ s\. mock is now the task model/);
    expect(endpoint.requests).toMatchObject([{ headers: { authorization: `Bearer ${STORED_KEY}` } }]);
    await soon(settings).toMatchObject({
      "burnish.model": "mock",
      "burnish.profiles": { mock: { provider: "vllm", name: "mock", baseUrl: endpoint.url } },
    });
  });

  test("Set API Key starts from that endpoint", async () => {
    await editor.runCommand("Burnish: Set API Key");
    await soon(() => editor.page.locator(".quick-input-box input").inputValue()).toBe(endpoint.url);
    await editor.page.keyboard.press("Escape");
  });

  test("a model of VS Code's is offered first as the reflector, and needs no key", async () => {
    await editor.runCommand("Burnish: Choose Model");
    await editor.pick("Reflector", { title: "Choose Model" });
    expect((await editor.pickLabels({ title: "Reflector" })).slice(0, 4)).toEqual([
      "mock",
      "The same as the task model",
      "VS Code's models…",
      `A model at ${endpoint.url}…`,
    ]);
    await editor.pick("VS Code's models…", { title: "Reflector" });
    await editor.pick("Sorter");
    await soon(toasts).toContain("mock/sorter is now the reflector");
  });

  test("a run that a reload cuts off is offered at the next start, and ends better", async () => {
    endpoint.answer = (request) => (endpoint.answered > 40 ? new Promise(() => {}) : answer(request));
    await start("own", "Optimize", { budget: "medium", maxExamples: 0, reflector: { requestsPerMinute: 600 } });
    await soon(() => endpoint.answered).toBe(41);
    await soon(() => textOf("Spend")).toMatch(/Calls\s+4\d of/);
    await editor.reload();
    endpoint.answer = answer;
    const offer = editor.page.locator(".statusbar").getByText("Burnish: resume sort.md");
    await offer.dblclick();

    await soon(status).toContain("Better");
    expect([await offer.count(), await toasts()]).toEqual([0, expect.not.stringMatching(/lock|another process/)]);
    await editor.webview().locator(".roles summary").click();
    expect(await editor.webview().locator(".roles").innerText()).toMatch(
      /task mock: \d+ calls[\s\S]*reflector mock\/sorter: \d+ calls/,
    );
    expect(behindEditor.requests.at(-1)).toMatchObject({ role: "reflector", temperature: 0.7 });
  });

  test("as the task model, it gets the system prompt as a user's message, and the user is warned", async () => {
    folder.write("system.md", "Sort it.");
    const data = [{ input: "parcel-3", expected: "red" }];
    await start("editor", "Evaluate", { prompt: "system.md", data, model: "vscode:sorter" });
    await soon(status).toContain("The prompt scores 100%");
    expect(behindEditor.requests.at(-1).messages.map(({ role }) => role)).toEqual(["user", "user"]);
    expect(await editor.webview().locator("body").textContent()).toContain("scores may differ in production");
  });

  test("a new endpoint is asked about once, and is reached through the user's proxy", async () => {
    // Nothing listens there, so only the proxy can answer.
    const baseUrl = endpoint.url.replace("127.0.0.1", "127.0.0.2");
    const suite = { model: { name: "proxied", baseUrl, apiKeyEnv: "MY_KEY" } };
    endpoint.answer = (request) =>
      parcelsIn(request.text)[0] === 0 ? failure(400, `Not with ${request.headers.authorization}`) : answer(request);
    endpoint.requests.length = 0;
    await start("far", "Evaluate", suite);
    expect(await editor.clickDialog("Cancel")).toMatch(/with the secret in MY_KEY, to:\s+http:\/\/127\.0\.0\.2/);
    expect(endpoint.requests).toEqual([]);

    await start("far", "Evaluate", suite);
    await editor.clickDialog("Allow");
    await soon(status).toContain("Evaluated");
    expect(proxy.hosts).toContain(new URL(baseUrl).host);
    expect(endpoint.requests[0].headers.authorization).toBe(`Bearer ${VARIABLE_KEY}`);

    await start("far", "Evaluate", suite);
    await soon(status).toContain("Evaluated");
  });

  test("a command is asked about before it runs", async () => {
    await start("command", "Evaluate", { data: parcels(1), model: { command: "echo red" } });
    expect(await editor.clickDialog("Allow")).toMatch(/run a command[\s\S]*echo red/);
    await soon(status).toContain("The prompt scores 100%");
  });

  test("a dead endpoint shows as a pause", async () => {
    endpoint.answer = () => failure(503, "Loading model");
    await start("loading", "Evaluate", { data: parcels(3, 500) });
    await soon(status).toMatch(/Paused, waiting for mock[\s\S]*Loading model/);
    await soon(() => editor.page.locator(".statusbar").innerText()).toMatch(/Burnish: \S+ paused/);
    endpoint.answer = answer;
    await soon(status).toContain("Evaluated");
  });

  test("an agent's call of a tool shows the cost first, and tells it the result or what to fix", async () => {
    const call = async (words) => {
      folder.write("told.txt", "");
      await editor.runCommand("Mock: Call a Tool");
      await editor.type(words, { title: "Tool" });
    };
    const told = () => soon(() => folder.read("told.txt"));
    const suite = { prompt: "sort.md", data: parcels(90, 1000), reflector: "mock", budget: { calls: 400 } };
    folder.write("agent.burnish.yaml", stringify(suite));
    endpoint.requests.length = 0;
    await call("burnish_optimize agent.burnish.yaml");
    expect(await editor.clickDialog("Cancel")).toMatch(/Optimize sort\.md on mock[\s\S]*Never more than 400 calls/);
    await told().toContain("Refused");
    expect(endpoint.requests).toEqual([]);

    await call("burnish_optimize agent.burnish.yaml");
    await editor.clickDialog("Yes");
    await told().toMatch(/\*\*Better[\s\S]*\+Mind the[\s\S]*No file was changed/);
    expect(folder.read("sort.md")).toBe(PROMPT);
    await call("burnish_evaluate agent.burnish.yaml");
    await editor.clickDialog("Yes");
    await told().toContain("30 of 90 cases passed");
    await call("burnish_evaluate absent.yaml");
    await told().toMatch(/Refused: Give "suite" as the path of a suite.*agent\.burnish\.yaml/);
  });

  test("no key is in any file, log, setting or message to a webview", async () => {
    // VS Code itself sends the window its whole environment.
    const sent = frames.join("").replaceAll(`"MY_KEY":"${VARIABLE_KEY}"`, "");
    const written = { ...folder.all(), ...(await editor.readLogs()), settings: JSON.stringify(settings()), sent };
    expect(sent).toContain("Not with Bearer [key]");
    expect(Object.keys(written).filter((name) => written[name].includes("sk-planted"))).toEqual([]);
  });

  test("the cache is counted and cleared", async () => {
    await editor.runMore("Show Cache Statistics");
    expect(await editor.clickNotification("Clear Cache")).toMatch(
      /\d+ answers that took [\d,]+ tokens, in 1 MB of at most 200 MB/,
    );
    await editor.clickDialog("Clear");
    await soon(() => Object.keys(folder.all()).filter((name) => name.includes("cache"))).toEqual([]);
  });
});
