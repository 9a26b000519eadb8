import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { burnish } from "../../support/cli";
import { roleVariables } from "../../support/endpoint";
import { endpointThat, folderWith } from "../../support/project";
import { PROMPT, parcels, rule, sorter } from "../../support/sorting-task";

/** These run the built command, so they also show that what the importers load lazily was bundled. */
async function optimized(name, files) {
  const endpoint = await endpointThat(sorter);
  const user = folderWith(files);
  const ended = await burnish(user, `optimize ${name} --apply --json`, roleVariables(endpoint));
  expect(ended.json()).toMatchObject({ verdict: "better", test: { after: 1 } });
  return user.read(name);
}

test("the winner is written into a promptfoo config, and no other byte changes", async () => {
  const head = "# Sorting\nprompts:\n  - ";
  const tail = `
providers: [openai:mock]   # cheap
defaultTest:
  assert: [{ type: not-is-json, value: { type: object } }]
tests: file://cases/*.csv
`;
  const table = ["parcel,__expected", ...parcels(90).map(({ parcel, expected }) => `${parcel},${expected}`)];
  const written = await optimized("promptfooconfig.yaml", {
    "promptfooconfig.yaml": head + JSON.stringify(PROMPT) + tail,
    "cases/all.csv": table.join("\n"),
  });
  const [prompt] = parse(written).prompts;
  expect(prompt).toContain(rule("blue"));
  expect(written).toBe(head + JSON.stringify(prompt) + tail);
});

test("the winner is written into a .prompt.yml", async () => {
  const rest = { model: "openai/mock", testData: parcels(90), evaluators: [{ string: { equals: "{{expected}}" } }] };
  const text = stringify({ messages: [{ role: "user", content: PROMPT }], ...rest });
  expect(parse(await optimized("sort.prompt.yml", { "sort.prompt.yml": text }))).toEqual({
    messages: [{ role: "user", content: expect.stringContaining(rule("blue")) }],
    ...rest,
  });
});
