# Runs users' Python checks and tools, one request a line. A reply starts with `mark`; other output is ignored.
import asyncio
import dataclasses
import importlib.util
import inspect
import io
import json
import math
import os
import re
import sys
import textwrap
from collections.abc import Callable
from typing import Any

mark, replies, modules = sys.argv[1], sys.stdout, {}


def load(request: dict) -> Callable:
    file = request.get("file")
    if file is None:
        code = request["code"].strip("\n")
        body = code if "\n" in code.strip() or re.match(r"\s*return\b", code) else "return " + code.strip()
        scope = {"json": json, "math": math, "re": re}
        exec("def check(output, context):\n" + textwrap.indent(textwrap.dedent(body), "    "), scope)  # noqa: S102
        return scope["check"]
    if file not in modules:
        sys.path.insert(0, os.path.dirname(file))
        spec = importlib.util.spec_from_file_location(f"check_{len(modules)}", file)
        module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        modules[file] = module
    if "tool" in request:
        return lambda *_: use(modules[file], request["tool"])
    return getattr(modules[file], request.get("name") or "get_assert")


def use(module: object, tool: dict) -> dict:
    """A tool is a function, or an object with `invoke`. Any other attribute of the module is returned as a value."""
    code, args = getattr(module, tool["name"], None), tool["args"]
    if hasattr(code, "invoke"):
        return {"result": code.invoke(args)}
    if not callable(code):
        return {"missing": True, "result": code}
    result = code(args) if tool.get("whole") else code(**args)
    return {"result": asyncio.run(result) if inspect.iscoroutine(result) else result}


def plain(value: Any) -> object:
    """NumPy's scalars and dataclasses are common results."""
    return dataclasses.asdict(value) if dataclasses.is_dataclass(value) else value.item()


for line in io.TextIOWrapper(sys.stdin.buffer, encoding="utf-8"):
    request = json.loads(line)
    stage = "unusable"
    try:
        check = load(request)
        stage = "error"
        value = check(*request.get("args", [request.get("output"), request.get("context")]))
        reply = json.dumps(
            {"value": asyncio.run(value) if inspect.iscoroutine(value) else value}, default=plain, allow_nan=False
        )
    except Exception as error:  # noqa: BLE001
        reply = json.dumps({stage: f"{type(error).__name__}: {error}"})
    replies.write("\n" + mark + reply + "\n")
    replies.flush()
