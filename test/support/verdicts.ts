import { project } from "./project";
import { binOf, fence, jsonLines, PROMPT, parcels, parcelsIn, reflecting } from "./sorting-task";

export const EDITED = `Look twice. ${PROMPT}`;

/** A task model that gives `reply(parcel, isEdited, request)`, where `true` and `false` are the right bin and a wrong one. */
export const sorting = (reply) => (request) => {
  const parcel = parcelsIn(request.text).at(-1);
  const given = reply(parcel, request.text.includes("Look twice"), request);
  return given === true ? binOf(parcel) : given === false ? binOf(parcel + 1) : given;
};

/** A project whose reflector only ever proposes `EDITED`. */
export const withOneEdit = (reply, { rows = parcels(90), suite, files, ...options } = {}) =>
  project({
    answer: reflecting(() => fence(EDITED), sorting(reply)),
    suite: { maxExamples: 0, budget: "light", ...suite },
    files: { "cases.jsonl": jsonLines(rows), ...files },
    ...options,
  });
