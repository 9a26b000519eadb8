"""Renders templates with Jinja2. Reads a JSON list of examples, and writes a JSON list of results."""

import json
import sys
import warnings

from jinja2 import DictLoader, Environment, meta

warnings.simplefilter("ignore")


def result_of(example):
    options = example.get("options", {})
    environment = Environment(
        loader=DictLoader(example.get("files", {})),
        extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"],
        trim_blocks=options.get("trimBlocks", False),
        lstrip_blocks=options.get("lstripBlocks", False),
        keep_trailing_newline=options.get("keepTrailingNewline", False),
        autoescape=options.get("autoescape", False),
        # The optimizer evaluates constant expressions early, and now and then to another result.
        optimized=False,
    )
    try:
        text = environment.from_string(example["template"]).render(example.get("values", {}))
        undeclared = meta.find_undeclared_variables(environment.parse(example["template"]))
        return {"text": text, "undeclared": sorted(undeclared)}
    except Exception as error:
        return {"error": f"{type(error).__name__}: {error}"}


json.dump([result_of(example) for example in json.load(sys.stdin.buffer)], sys.stdout)
