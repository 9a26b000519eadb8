"""Writes expected.json from Pydantic itself: pip install pydantic email-validator && python -B record.py"""

import json
from pathlib import Path

import models
from pydantic import BaseModel

schemas = {
    name: value.model_json_schema()
    for name, value in vars(models).items()
    if isinstance(value, type) and issubclass(value, BaseModel) and value.__module__ == "models" and name.isidentifier()
}
Path(__file__).with_name("expected.json").write_text(json.dumps(schemas) + "\n")
