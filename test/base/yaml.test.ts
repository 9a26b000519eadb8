import { describe, expect, it } from "vitest";
import { LIMITS } from "../../src/base/limits";
import { inspectYaml, parseYaml } from "../../src/base/yaml";

const read = (text: string): unknown => parseYaml(text, "a.yaml").value;

describe("parseYaml", () => {
  it("says on which line a key path stands, or the nearest one above it", () => {
    const { at } = parseYaml("a: 1\nb:\n  - x\n  - c: 2\n", "a.yaml");
    expect([at("b", 1, "c").line, at("b", "none").line, at().line]).toEqual([4, 2, 1]);
  });

  it("keeps spelling where it is asked to, through aliases too", () => {
    const text = "n: &n 1.10\ncases: [007, *n, True, 7, true, null]\n";
    expect(parseYaml(text, "a.yaml", { spelled: ([key]) => key === "cases" }).value).toEqual({
      n: 1.1,
      cases: ["007", "1.10", "True", 7, true, null],
    });
  });

  it("merges maps, and a map's own keys win", () => {
    expect(read("a: &a { x: 1, y: 1 }\nb: { y: 2, <<: *a }\n")).toEqual({ a: { x: 1, y: 1 }, b: { x: 1, y: 2 } });
  });

  it("reads as deep as the limit", () => {
    const text = `${"[".repeat(LIMITS.nesting)}1${"]".repeat(LIMITS.nesting)}`;
    expect(read(text)).toEqual(JSON.parse(text));
  });

  const doubling = Array.from({ length: 40 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`).join("\n");
  it.each([
    ["bad syntax", "a: 1\nb: c: d\n", "a.yaml:2: This is not valid YAML"],
    ["a tab", "- a: 1\n\tb: 2\n", "with spaces, not a tab"],
    ["a no-break space", "a:\u00A01\nb: 2\n", "This line has a no-break space"],
    ["a repeated key", "a: 1\na: 2\n", 'a.yaml:2: The key "a" is here twice'],
    ["a second document", "a: 1\n---\nb: 2\n", "a.yaml:2: A second YAML document"],
    ["an unquoted variable", "a: {{name}}\n", "a.yaml:1: A key must be a text. Quote"],
    ["an alias with no anchor", "a: 1\nb: *c\n", 'a.yaml:2: There is no anchor "&c"'],
    ["deep brackets", "[".repeat(200_000), "nested over 100 levels"],
    ["deep lists", "- ".repeat(200_000), "nested over 100 levels"],
    ["an alias inside its anchor", "a: &a [*a]\n", "nested over 100 levels"],
    ["a merge inside its anchor", "a: &a { <<: *a }\n", "nested over 100 levels"],
    ["aliases that multiply", `a0: &a0 x\n${doubling}\n`, "expand to over 1,000,000 values"],
    ["a long text many times", `a: &a ${"x".repeat(1e5)}\nb: [${"*a,".repeat(2000)}]`, "expand to over"],
  ])("refuses %s", (_, text, message) => {
    expect(() => read(text)).toThrow(message);
  });

  it("tells a fault that is past a limit from any other", () => {
    const texts = ["[".repeat(200), "a: &a [*a]\n", "a: 1\na: 2\n"];
    expect(texts.map((text) => inspectYaml(text).overLimit !== undefined)).toEqual([true, true, false]);
  });
});
