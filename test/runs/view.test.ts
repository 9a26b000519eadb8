import { expect, test } from "vitest";
import { byKind } from "../../src/runs/view";

test("a case that gained and is still wrong is listed as fixed and as failing", () => {
  const [partly, wholly, error] = [
    { kind: "fixed", after: { score: 0.25 } },
    { kind: "fixed", after: { score: 1 } },
    { kind: "error", after: { score: null } },
  ];
  expect(Object.fromEntries(byKind([partly, wholly, error]))).toEqual({
    fixed: [partly, wholly],
    failing: [partly],
    passing: [wholly],
    error: [error],
  });
});
