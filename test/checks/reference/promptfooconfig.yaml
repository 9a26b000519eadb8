# The model says each text back. passes.json has what promptfoo 0.126.0 makes of each, in this order.
prompts: ["Say: {{text}}"]
providers: ["openai:chat:gpt-4o-mini"]
tests:
  - { vars: { text: [Oslo, oslo, Oslo!] }, assert: [{ type: equals, value: Oslo }] }
  - { vars: { text: ['{"a": 1}', '{"a": 2}'] }, assert: [{ type: equals, value: { a: 1 } }] }
  - { vars: { text: [In Oslo., in oslo] }, assert: [{ type: contains, value: Oslo }] }
  - { vars: { text: [In OSLO., Bergen] }, assert: [{ type: icontains, value: Oslo }] }
  - { vars: { text: [a red box, a box] }, assert: [{ type: contains-any, value: [red, blue] }] }
  - { vars: { text: [red and blue, red] }, assert: [{ type: contains-all, value: [red, blue] }] }
  - { vars: { text: [RED, green] }, assert: [{ type: icontains-any, value: "red, blue" }] }
  - { vars: { text: [RED Blue, RED] }, assert: [{ type: icontains-all, value: [red, blue] }] }
  - { vars: { text: [code 123, code] }, assert: [{ type: regex, value: '\d{3}$' }] }
  - { vars: { text: [Dear you, dear you] }, assert: [{ type: starts-with, value: Dear }] }
  - { vars: { text: [sorry, fine] }, assert: [{ type: not-contains, value: sorry }] }
  - { vars: { text: ["[1]", "{a: 1}", 'It is {"a": 1}'] }, assert: [{ type: is-json }] }
  - { vars: { text: ['{"a": 1}', '{"b": 1}'] }, assert: [{ type: is-json, value: { type: object, required: [a] } }] }
  - { vars: { text: ['It is {"a": 1}.', none] }, assert: [{ type: contains-json }] }
  - { vars: { text: [kitten, kit] }, assert: [{ type: levenshtein, value: sitting, threshold: 3 }] }
  - vars: { text: ["The parcel didn't leave today.", "the parcel left today", "Nothing like it"] }
    assert: [{ type: rouge-n, value: The parcel did not leave today. }]
  - vars: { text: [the parcel left, a box] }
    assert: [{ type: rouge-n, value: The parcel left today, threshold: 0.5 }]
  - { vars: { text: [the parcel left, a box] }, assert: [{ type: not-rouge-n, value: The parcel left today }] }
  - vars: { text: [The parcel left the depot today, parcel left today, Yes] }
    assert: [{ type: bleu, value: [the parcel left the depot on Monday, "yes"] }]
  - vars: { text: [the parcel left the depot, the depot left the parcel] }
    assert: [{ type: bleu, value: the parcel left the depot today, threshold: 0.8 }]
  - { vars: { text: [long enough, no] }, assert: [{ type: javascript, value: output.length > 3 }] }
  - { vars: { text: [abcdefgh, ab] }, assert: [{ type: javascript, value: output.length / 10, threshold: 0.5 }] }
  - { vars: { text: [ab, b] }, assert: [{ type: javascript, value: "const n = output.indexOf('b'); n / 4" }] }
  - {
      vars: { text: [same, other], word: same },
      assert: [{ type: not-javascript, value: output === context.vars.word }],
    }
  - vars: { text: ['{"ok": true}', '{"ok": false}', broken] }
    assert:
      - type: javascript
        value: |
          const { ok } = JSON.parse(output);
          return { pass: ok, score: 0.5, reason: "Read it" };
  - { vars: { text: [two words, one] }, assert: [{ type: python, value: len(output.split()) == 2 }] }
  - vars: { text: ["81", "4"] }
    assert:
      - type: python
        threshold: 0.5
        value: |
          import math
          root = math.sqrt(int(output))
          return root / 10
  - { vars: { text: cheap }, assert: [{ type: cost, threshold: 0.01 }] }
  - { vars: { text: dear }, assert: [{ type: cost, threshold: 0.000000001 }] }
  - { vars: { text: quick }, assert: [{ type: latency, threshold: 60000 }] }
  - { vars: { text: slow }, assert: [{ type: not-latency, threshold: 60000 }] }
  - vars: { text: [red, blue] }
    threshold: 0.6
    assert: [{ type: contains, value: red, weight: 2 }, { type: contains, value: blue }]
  - {
      vars: { text: [red, green] },
      assert: [{ type: contains, value: red }, { type: contains, value: blue, weight: 0 }],
    }
