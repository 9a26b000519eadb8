import fc from "fast-check";

/** Generated templates, and values for them. Expressions are built by type, so that most of them render. */

const oneOf = (words: string) => fc.constantFrom(...words.trim().split(/\s*;\s*/));

const text = fc.oneof(
  fc.constantFrom("", "0", "12", " 3.50 ", "false", "well-known so-called e-mail--dash", 'it\'s a "Test"', "a,b,,c"),
  fc
    .array(
      fc.constantFrom(
        "a",
        "B",
        "ab",
        "the",
        " ",
        " ",
        "\n",
        "-",
        ",",
        "'",
        '"',
        "<",
        "&",
        "é",
        "ß",
        "😀",
        "\t",
        "\u00a0",
        "1",
        "\\",
      ),
    )
    .map((pieces) => pieces.join("")),
);
const whole = fc.integer({ min: -4, max: 12 });
const float = fc.constantFrom(0.5, 2.5, -1.5, 0.125, 2.675, 1234.5678, 1e-7, 1.5e22, -0.04);
const scalar = fc.oneof(text, whole, float, fc.boolean(), fc.constant(null));
const key = fc.constantFrom("a", "b", "Z", "name", "é");
const dict = fc.dictionary(key, fc.oneof(scalar, fc.array(scalar, { maxLength: 2 })), { noNullPrototype: true });
const short = (item) => fc.array(item, { maxLength: 5 });

export const values = fc.record({
  s: text,
  t: text,
  n: whole,
  m: whole,
  f: float,
  words: short(text),
  numbers: short(whole),
  rows: short(fc.record({ name: text, n: whole, on: fc.boolean() })),
  d: dict,
  x: fc.oneof(scalar, short(scalar), dict),
  y: fc.oneof(scalar, short(scalar), dict),
});

/** In a form, a capital after `$` stands for a smaller piece: text, int, float, list, dict, bool, any, or statements. */
const FORMS = {
  T: [
    `s; t; "a"; ' b '; ","; "x\\ny"; "}} %}"; 'it\\'s'; "<i>"; ""`,
    `$T|upper; $T|lower; $T|title; $T|capitalize; $T|trim; $T|trim("a "); $A|string; $T|center($I); $T|reverse; $A|e; $T|safe;
     $T|replace($T, $T); $T|replace("a", $T, $I); $T|indent; $T|indent($I, true); $T|indent(width="> ", blank=true);
     $T|truncate(6, $B, leeway=0); $T|truncate(9, end="…", leeway=$I); $T|wordwrap($I); $T|wordwrap(6, $B, "|", $B);
     $A|tojson; $A|tojson(indent=2); $D|tojson($I); $L|join; $L|join($T); rows|join("/", attribute="name"); $A|urlencode;
     $T|forceescape; ($I * 997 ** 2)|filesizeformat($B); $A|default($T); $A|d($T, true); ($A ~ $A); ($T + $T); ($T * $I);
     ($T)[$I:]; ($T)[:$I]; ($T)[$I:$I:$I]; ($T)[::-1]; ($T)[$I]; $T|first; $T|last;
     ("%s and %r" % ($A, $A)); ("%5d|%-4s|%03d|%+x" % ($F, $T, $I, $I)); ("%.2f %e %g %8.3g" % ($F, $F, $F, $F)); ("%(a)s%%" % $D);
     ("%s" % $A); "%.0f%%"|format($F); "{} {!r}".format($A, $A); "{0:>6}|{k:.1f}|{1:,}".format($T, $I * 1000, k=$F);
     "{:*^7}|{:.0%}|{:04d}|{:+,.2f}".format($T, $F, $I, $F); ($T).strip(); ($T).lstrip("a"); ($T).rstrip(); ($T).title();
     ($T).capitalize(); ($T).upper(); ($T).lower(); ($T).replace($T, $T); ($T).join(words); ($T).zfill($I); ($T).ljust($I, ".");
     ($T).rjust($I); ($T).center($I, "*"); ($T).removeprefix("a"); ($T).removesuffix($T)`,
  ],
  I: [
    "n; m; 0; 1; 2; 3; 7; -1; 1_0; 0x0b",
    `($I + $I); ($I - $I); ($I * $I); ($I // $I); ($I % $I); (n ** 2); (-$I); $I|abs; $A|int; $T|int(-1, 16); $L|length; $T|length;
     $D|count; $T|wordcount; numbers|sum; rows|sum("n", $I); numbers|max; numbers|min; ($T).count($T); ($T).find($T); ($T).rfind("a", $I);
     numbers.count($I); $I|round; ($I * 5)|round(-1); ($B + $I); n + m * 2 - 7 // 2`,
  ],
  F: [
    "f; 0.5; 2.0; 1e3; 0.1; n",
    `($F + $F); ($F * $I); ($I / $I); ($F // $F); ($F % $F); (-$F); $F|round; $F|round($I); $F|round(1, "floor");
     $F|round(0, "ceil"); $A|float; $F|abs; (2 ** m)`,
  ],
  L: [
    "words; numbers; rows; []; [1, 'a']; (1,); missing",
    `[$A, $A]; ($A, $A); ($L + $L); ($L * 2); ($L)[$I:]; ($L)[:$I:$I]; $A|list; $L|sort; words|sort($B, $B); $L|reverse|list; $L|unique|list;
     rows|sort(attribute="on,name"); rows|map(attribute="name")|list; rows|map(attribute="z", default=$A)|list; $L|map("string")|list;
     words|map("replace", "a", "b")|list; $L|select|list; $L|reject("string")|list; numbers|select("gt", $I)|list; numbers|select("odd");
     rows|selectattr("on")|list; rows|rejectattr("n", "in", numbers)|list; rows|groupby("name"); rows|groupby("on")|map(attribute="list")|list;
     $L|batch(2)|list; $L|batch(3, $A)|list; $L|slice(2)|list; $L|slice(3, "-")|list; $D|dictsort; $D|dictsort($B, reverse=true); $D|items|list;
     ($D).items(); ($D).keys(); ($D).values(); ($T).split(); ($T).split($T); ($T).split(none, $I); ($T).rsplit(",", 1); ($T).rsplit(maxsplit=1);
     ($T).splitlines(); ($T).partition($T); ($T).rpartition("a"); range($I); range($I, $I, $I)`,
  ],
  D: ["d; {}; {'b': {'c': 1}}", `{"a": $A, "Z": $A}; {$I: $A, 1.0: $A}; dict(a=$A); dict($D, b=$A); ($D).copy()`],
  B: [
    "true; False; x; y; missing",
    `(not $A); ($A == $A); ($A != $A); ($F < $F); ($T <= $T); ($L > $L); ($I < $I <= $I); ($A in $L); ($T in $T); ($T not in $D);
     ($A is defined); ($A is not none); ($A is string); ($A is number); ($A is mapping); ($A is iterable); ($A is sequence); ($A is boolean);
     ($A is integer); ($A is float); ($A is true); ($A is sameas false); ($I is divisibleby 3); ($I is even); ($A is lower); ($A is upper);
     ($A is eq($A)); ($A is in $L); ($T).startswith($T); ($T).endswith(("a", "b"), $I); ($T).isdigit(); ($T).isalpha(); ($T).isspace();
     (not x and y or n is odd)`,
  ],
  A: [
    "x; y; none; missing; s; n; f; d; v; w",
    `$T; $T; $I; $F; $L; $D; $B; ($A and $A); ($A or $A); ($A if $B else $A); ($A if $B); ($D).a; ($D)["name"]; ($D).get($T, $A); ($L)[$I];
     $L|first; $L|last; words|max; rows|min(attribute="n"); x.name; numbers.0; $D|attr("a")`,
  ],
  S: [
    "{{ v }}; {{ w }}; {{ x }}; text; {{ ns.count }}; {{ loop is defined }}",
    `$S$S; $S$S$S; {{ $A }}; {% if $B %}$S{% endif %}; {% if $A %}$S{% elif $B %}$S{% else %}$S{% endif %};
     {% set v = $A %}$S; $S{% set x = $A %}; {% set v, w = $A, $A %}; {% set w %}$S{% endset %}; {% set v | upper %}$S{% endset %}$S;
     {% for v in $L %}$S{% endfor %}; {% for v in $L if $B %}$S{% else %}$S{% endfor %}; {% for v, w in ($D).items() %}$S{% endfor %};
     {% for w in $L %}{{ [loop.index, loop.revindex0, loop.first, loop.last, loop.length, loop.previtem, loop.nextitem] }}$S{% endfor %};
     {% for v in numbers %}{{ loop.cycle("a", "b") }}{{ loop.changed(v) }}{% if v > $I %}{% break %}{% elif v is odd %}{% continue %}{% endif %}$S{% else %}-{% endfor %};
     {% for v in $L if ns.count < 2 %}{% set ns.count = ns.count + 1 %}$S{% endfor %};
     {% for v in [$L, [$L]] recursive %}{{ loop.depth }}{{ loop(v) if v is sequence and v is not string else v }}{% endfor %};
     {% with v = $A, w = v %}$S{% endwith %}; {% filter trim|upper %}$S{% endfilter %}; {% do log.append($I) %}{{ log }};
     {{ d.update(b=$I) }}{{ d.pop("a", 0) }}{{ d }}; {% macro show(v, w=$A) %}$S{% endmacro %}$S{{ show($A) }}{{ show(w=$A) }};
     {% macro all(v) %}{{ varargs }}{{ kwargs }}{% endmacro %}{{ all(*$L, k=$A) }};
     {% macro box() %}[{{ caller($A) }}]{% endmacro %}{% call(w) box() %}$S{% endcall %}`,
  ],
};

function piece(type: string, depth: number) {
  const known = pieces.get(type + depth);
  if (known) return known;
  const [leaves, forms] = FORMS[type];
  const built = oneOf(forms).chain((form) => {
    const parts = form.split(/\$([A-Z])/);
    const inner = (next) => piece(next, type === "A" && parts.length === 3 && form.length === 2 ? depth : depth - 1);
    return fc.tuple(...parts.map((part, at) => (at % 2 ? inner(part) : fc.constant(part)))).map((all) => all.join(""));
  });
  const made = depth === 0 ? oneOf(leaves) : fc.oneof(oneOf(leaves), { arbitrary: built, weight: depth * 2 });
  pieces.set(type + depth, made);
  return made;
}
const pieces = new Map();

export const expressions = fc
  .tuple(fc.constantFrom("T", "T", "T", "I", "F", "L", "L", "B", "A"), fc.constantFrom(1, 2, 2, 3))
  .chain(([type, depth]) => piece(type, depth))
  .map((expression) => `{{ ${expression} }}`);

export const statements = piece("S", 3).map((body) => `{% set ns = namespace(count=0) %}{% set log = [] %}${body}`);

const space = fc.array(fc.constantFrom(" ", "\t", "\n", "\n", "\r\n", "a", "\u00a0", "}"), { maxLength: 4 });
const sign = fc.constantFrom("", "", "-", "+");
const tag = (opening, body, closing) =>
  fc.tuple(space, sign, sign, space).map(([before, left, right, after]) => {
    const end = right === "+" && (closing === "}}" || body === "raw") ? "" : right;
    return `${before.join("")}${opening}${left} ${body} ${end}${closing}${after.join("")}`;
  });
const around = (opening, body, closing) =>
  fc.tuple(tag("{%", opening, "%}"), body, tag("{%", closing, "%}")).map((all) => all.join(""));
const leaf = fc.oneof(tag("{{", "n", "}}"), tag("{#", "{{ note }}", "#}"), tag("{%", "set v = 1", "%}"));

export const spacing = fc
  .array(
    fc.oneof(
      leaf,
      around("if true", leaf, "endif"),
      around("for v in 'ab'", leaf, "endfor"),
      around("raw", leaf, "endraw"),
    ),
    { maxLength: 4 },
  )
  .map((all) => all.join(""));

export const options = fc.record({
  trimBlocks: fc.boolean(),
  lstripBlocks: fc.boolean(),
  keepTrailingNewline: fc.boolean(),
  autoescape: fc.constantFrom(false, false, false, true),
});
