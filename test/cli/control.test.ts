import { expect, test } from "vitest";
import { burnish } from "../support/cli";
import { project, SUITE } from "../support/project";
import { rule } from "../support/sorting-task";

test("--strategy takes the place of the suite's, and the JSON gives what each alternative adds", async () => {
  const user = await project({ suite: { alternatives: [{ someOf: [rule("green"), "Be polite."] }] } });
  const { contributions } = (await burnish(user, `optimize ${SUITE} --strategy combine --json`)).json();
  expect(contributions).toMatchObject([
    { text: rule("green"), gain: expect.closeTo(1 / 3), inWinner: true },
    { text: "Be polite.", gain: 0, inWinner: false },
  ]);
});

test.each([
  ["--strategy mipr", /"mipr".*mipro/s],
  ["--step", /needs a terminal/],
  ["--from last", /no optimize runs/],
])("%s is refused before any call", async (flag, message) => {
  const user = await project();
  expect(await burnish(user, `optimize ${SUITE} ${flag}`)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
  expect(user.endpoint.requests).toEqual([]);
});

test("candidates lists the Pareto front, and --from starts with an earlier run's pool", async () => {
  const user = await project({ suite: { target: 0.6 } });
  const { run } = (await burnish(user, `optimize ${SUITE} --json`)).json();
  const listed = (await burnish(user, `candidates ${run} --json`)).json();
  expect(listed[0]).toMatchObject({ id: 0, parent: null, score: 1 / 3, usd: null, best: false });
  expect(listed[0].fronts).toContain("tokens");
  const winners = listed.filter(({ best }) => best);
  expect(winners).toMatchObject([{ score: 2 / 3, move: expect.any(String), parent: expect.any(Number) }]);
  expect((await burnish(user, "candidates last")).stdout).toMatch(
    new RegExp(`best +67% +~\\d+ tokens \\*.*${winners[0].move} from #${winners[0].parent}`),
  );

  user.configure({ target: 1 });
  expect((await burnish(user, `optimize ${SUITE} --from last --json`)).json()).toMatchObject({ test: { after: 1 } });
  expect((await burnish(user, "candidates last --json")).json()[1].reason).toContain(run);
});
