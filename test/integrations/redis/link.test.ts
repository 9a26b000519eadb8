import fc from "fast-check";
import { expect, test } from "vitest";
import { Link } from "../../../src/integrations/redis/link";

test("each message arrives once and in order, whichever packets are lost", () => {
  const step = fc.tuple(fc.constantFrom("send", "beat", "deliver", "lose"), fc.constantFrom(0, 1));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 120, size: "max" }), (steps) => {
      const ends = [0, 1].map(() => {
        const end = { wire: [], sent: [], heard: [], link: new Link((packet) => end.wire.push(packet)) };
        end.link.listen((body) => end.heard.push(body));
        return end;
      });
      const deliver = (from) => ends[from].wire.length > 0 && ends[1 - from].link.receive(ends[from].wire.shift());
      for (const [at, [kind, side]] of steps.entries()) {
        const { link, sent, wire } = ends[side];
        if (kind === "send") link.send(sent[sent.push(at) - 1]);
        // A beat while offline resets the count of silent ones, so the link is not given up.
        if (kind === "beat") for (const online of [false, true]) link.beat(online);
        if (kind === "deliver") deliver(side);
        if (kind === "lose") wire.shift();
      }
      for (const { link } of ends) link.beat(true);
      while (ends.some(({ wire }) => wire.length > 0)) for (const side of [0, 1]) deliver(side);
      expect(ends.map(({ heard }) => heard)).toEqual([ends[1].sent, ends[0].sent]);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test.each([
  [true, true],
  [false, false],
])("a silent peer, with Redis online %s, is given up: %s", (online, givenUp) => {
  const link = new Link(() => undefined);
  for (let beat = 0; beat < 100; beat++) link.beat(online);
  expect(link.closed.aborted).toBe(givenUp);
});
