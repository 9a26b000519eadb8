import fc from "fast-check";
import { expect, test } from "vitest";
import { fenced } from "../../../src/base/text/fenced";
import { readProposal } from "../../../src/features/optimize/search/reflection/fences";

const F = "```";
const promptIn = (reply, tokens = []) => readProposal(reply, "Old prompt.", tokens).prompt;

test.each([
  ["a bare fence", `${F}\nNew.\n${F}`, "New."],
  ["a tag", `Why.\n${F}markdown\nNew.\n${F}\nDone.`, "New."],
  ["Windows line ends", `${F}text\r\nA\r\nB\r\n${F}\r\n`, "A\nB"],
  ["tildes", "~~~\nNew.\n~~~", "New."],
  ["no closing fence", `${F}\nNew.`, "New."],
  ["fences run into the text", `Try this: ${F}\nNew.${F}`, "New."],
  ["all on one line", `Try ${F}Be brief.${F} now`, "Be brief."],
  ["a tagged block inside", `${F}\nAs:\n${F}json\n{}\n${F}\nEnd.\n${F}`, `As:\n${F}json\n{}\n${F}\nEnd.`],
  ["a bare block inside", `${F}\nAs:\n${F}\nred\n${F}\nEnd.\n${F}`, `As:\n${F}\nred\n${F}\nEnd.`],
  ["a bare block inside, at the end", `${F}md\nSee\n${F}\nred\n${F}\n${F}`, `See\n${F}\nred\n${F}`],
  [
    "a bare block inside that speaks of the prompt",
    `${F}\nAs:\n\n${F}\nLabel here\n${F}\n${F}`,
    `As:\n\n${F}\nLabel here\n${F}`,
  ],
  ["two blocks inside", `${F}\nA:\n${F}\n1\n${F}\nB:\n${F}py\n2\n${F}\n${F}`, `A:\n${F}\n1\n${F}\nB:\n${F}py\n2\n${F}`],
  ["the old prompt first", `Old:\n${F}\nOld prompt.\n${F}\nNow:\n${F}\nNew.\n${F}`, "New."],
  ["a sample output after it", `${F}\nNew.\n${F}\nIt gives:\n${F}json\n{"label": "a long sample"}\n${F}`, "New."],
  [
    "a quoted failure before it",
    `It said:\n${F}\nA long wrong answer\n${F}\n\nThe improved prompt:\n\n${F}\nNew.\n${F}`,
    "New.",
  ],
  [
    "a draft before the final one",
    `A better one:\n${F}\nA long first draft\n${F}\n\nFinal prompt:\n${F}\nNew.\n${F}`,
    "New.",
  ],
  ["the label and no fence", 'Why: Vague.\n\n**New prompt:**\nSay "yes"\nor "no"\n', 'Say "yes"\nor "no"'],
  ["the label and quotes", 'New prompt: "Be brief."', "Be brief."],
  ["no fence", "I cannot.", undefined],
])("the prompt is read whole from a reply with %s", (_, reply, prompt) => {
  expect(promptIn(reply)).toBe(prompt);
});

test("of two blocks, the one with the variables is the prompt", () => {
  expect(promptIn(`${F}\nSay {{x}}\n${F}\n\nFor instance\n\n${F}\nSay a much longer thing\n${F}`, ["{{x}}"])).toBe(
    "Say {{x}}",
  );
});

test("whatever a prompt holds, it comes back from the fence that Burnish puts around it", () => {
  const line = fc.constantFrom("text", "", F, `${F}json`, "````", "~~~", "a `b` c", `x ${F}`, "End:");
  fc.assert(
    fc.property(fc.array(line), (lines) => {
      const prompt = ["Start", ...lines, "Stop"].join("\n");
      expect(promptIn(`Why.\n${fenced(prompt)}`)).toBe(prompt);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("the reason is the reflector's first sentence with something in it", () => {
  const reply = `Certainly! **The labels** were never listed. So I list them.\nHere is the new prompt:\n${F}\nNew.\n${F}`;
  expect(readProposal(reply, "", []).remark).toBe("The labels were never listed.");
});
