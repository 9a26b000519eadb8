import { indexed } from "../python/access";
import { calculate } from "../python/arithmetic";
import { equal, holds } from "../python/compare";
import { str } from "../python/print";
import { type Builtin, plain, REQUIRED, table, takes } from "../python/signature";
import { isLower, isUpper } from "../python/text";
import {
  Dict,
  Instance,
  isNumeric,
  type JinjaCall,
  Markup,
  type PyValue,
  truthOf,
  typeOf,
  Undefined,
  unsupported,
} from "../python/values";

const COMPARISONS = {
  "==": ["eq", "equalto"],
  "!=": ["ne"],
  "<": ["lt", "lessthan"],
  "<=": ["le"],
  ">": ["gt", "greaterthan"],
  ">=": ["ge"],
  in: [],
};

const comparisons = Object.entries(COMPARISONS).flatMap(([operator, aliases]) =>
  [operator, ...aliases].map((name): [string, Builtin] => [
    name,
    takes({ other: REQUIRED }, (value, { other }) => holds(operator, value, other)),
  ]),
);

const TESTS = table({
  ...Object.fromEntries(comparisons),
  boolean: plain((value) => typeof value === "boolean"),
  callable: plain((value) => value instanceof Undefined || (value instanceof Instance && "call" in value.members)),
  defined: plain((value) => !(value instanceof Undefined)),
  divisibleby: takes({ num: REQUIRED }, (value, { num }) => equal(calculate("%", value, num), 0n)),
  escaped: plain((value) => value instanceof Markup),
  even: plain((value) => equal(calculate("%", value, 2n), 0n)),
  false: plain((value) => value === false),
  float: plain((value) => typeof value === "number"),
  integer: plain((value) => typeof value === "bigint"),
  iterable: plain((value) => (value instanceof Instance ? value.type === "loop" : value !== null && !isNumeric(value))),
  lower: plain((value) => isLower(str(value))),
  mapping: plain((value) => value instanceof Dict),
  none: plain((value) => value === null),
  number: plain(isNumeric),
  odd: plain((value) => equal(calculate("%", value, 2n), 1n)),
  sameas: takes({ other: REQUIRED }, (value, { other }) => {
    // Whether two equal texts or numbers are one object depends on how Python came by them.
    if (value === other && typeof value !== "object" && typeof value !== "boolean")
      unsupported(`"sameas" on two equal values of the type ${typeOf(value)}`);
    return value === other;
  }),
  sequence: plain((value) => value instanceof Dict || value instanceof Undefined || indexed(value) !== undefined),
  string: plain((value) => typeOf(value) === "str"),
  true: plain((value) => value === true),
  undefined: plain((value) => value instanceof Undefined),
  upper: plain((value) => isUpper(str(value))),
});

export function passes(name: string, value: PyValue, call: JinjaCall): boolean {
  return truthOf((TESTS.get(name) ?? unsupported(`the test "${name}"`))(value, call));
}
