import { messageOf } from "../../../../../base/problem";
import { missing, ownAttribute } from "../python/access";
import { spend } from "../python/limits";
import { type Builtin, REQUIRED, table, takes } from "../python/signature";
import { iterate, type JinjaCall, Lazy, type PyValue, textOf, truthOf, Undefined, unsupported } from "../python/values";
import { tojson } from "./json";
import { getterOf, LIST_FILTERS } from "./lists";
import { NUMBER_FILTERS } from "./numbers";
import { passes } from "./tests";
import { TEXT_FILTERS } from "./text";

function* mapped(value: PyValue, call: JinjaCall): Iterator<PyValue> {
  if (!truthOf(value)) return;
  const [name, ...args] = call.args;
  const byAttribute = takes({ attribute: REQUIRED, default: null }, (item, named) =>
    getterOf(named.attribute, named.default)(item),
  );
  for (const item of iterate(value)) {
    spend();
    yield name === undefined ? byAttribute(item, call) : applyFilter(textOf(name), item, { ...call, args });
  }
}

function* selected(value: PyValue, call: JinjaCall, wanted: boolean, byAttribute: boolean): Iterator<PyValue> {
  if (!truthOf(value)) return;
  const [attribute, test, ...args] = byAttribute ? call.args : [null, ...call.args];
  if (attribute === undefined) throw new Error("selectattr and rejectattr need the name of an attribute");
  const get = getterOf(attribute);
  for (const item of iterate(value)) {
    spend();
    const passed = test === undefined ? truthOf(get(item)) : passes(textOf(test), get(item), { ...call, args });
    if (passed === wanted) yield item;
  }
}

function selecting(wanted: boolean, byAttribute: boolean): Builtin {
  return (value, call) => new Lazy(selected(value, call, wanted, byAttribute));
}

const FILTERS = table({
  ...TEXT_FILTERS,
  ...NUMBER_FILTERS,
  ...LIST_FILTERS,
  attr: takes({ name: REQUIRED }, (value, { name }) => {
    const attribute = ownAttribute(value, textOf(name));
    return attribute === undefined ? missing(value, name) : attribute;
  }),
  default: takes({ default_value: "", boolean: false }, (value, args) =>
    value instanceof Undefined || (truthOf(args.boolean) && !truthOf(value)) ? args.default_value : value,
  ),
  map: (value, call) => new Lazy(mapped(value, call)),
  reject: selecting(false, false),
  rejectattr: selecting(false, true),
  select: selecting(true, false),
  selectattr: selecting(true, true),
  tojson,
});

const ALIASES = new Map([
  ["count", "length"],
  ["d", "default"],
  ["e", "escape"],
]);

export function applyFilter(name: string, value: PyValue, call: JinjaCall): PyValue {
  const filter = FILTERS.get(ALIASES.get(name) ?? name) ?? unsupported(`the filter "${name}"`);
  try {
    return filter(value, call);
  } catch (error) {
    throw error instanceof RangeError ? error : new Error(`${messageOf(error)}, in the filter "${name}"`);
  }
}
