"""The config's JSON Schema and its reference page, both generated from the models.

`python -m burdenflow.config.key_docs` rewrites them in `config/`, and a test keeps them current.
"""

import ast
import inspect
import itertools
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue

from burdenflow.config.model import Config

START = "## Every key\n"
SCALAR = {"type": ["string", "number", "boolean"]}


class _AsWritten(GenerateJsonSchema):
    """An editor sees the YAML as it is typed: with shorthands, and with numbers where the models take text."""

    def function_before_schema(self, schema: Any) -> JsonSchemaValue:
        full = self.generate_inner(schema["schema"])
        name = schema["function"]["function"].__name__
        if name == "_as_list":
            return {"anyOf": [full, full["items"]]}
        return {"anyOf": [full, SCALAR, {"type": "array"}]} if "$ref" in full else full

    def model_schema(self, schema: Any) -> JsonSchemaValue:
        """Pydantic can read the fields' docstrings itself, but would then do so at the start of every job."""
        described = super().model_schema(schema)
        docstrings = dict(pair for section in reversed(schema["cls"].__mro__[:-3]) for pair in _docstrings(section))
        for name, field in schema["cls"].model_fields.items():
            described["properties"][field.alias or name]["description"] = docstrings[name]
        if schema["cls"] is not Config:  # an include may supply the required keys
            described["if"], described["else"] = {"required": ["include"]}, {"required": described.pop("required", [])}
        described["properties"]["include"] = {"type": "string", "description": "A YAML file that holds these keys."}
        return described

    def dict_schema(self, schema: Any) -> JsonSchemaValue:
        return {**super().dict_schema(schema), "properties": {"include": {}}}

    def str_schema(self, schema: Any) -> JsonSchemaValue:
        return dict(SCALAR)

    def bool_schema(self, schema: Any) -> JsonSchemaValue:
        return {"enum": [True, False, "yes", "no", "on", "off"]}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def sort(self, value: JsonSchemaValue, parent_key: str | None = None) -> JsonSchemaValue:
        return value


def _docstrings(section: type) -> Iterator[tuple[str, str]]:
    body = ast.parse(inspect.getsource(section)).body[0].body  # type: ignore[attr-defined]
    for pair in itertools.pairwise(body):
        match pair:
            case ast.AnnAssign(target=ast.Name(id=name)), ast.Expr(value=ast.Constant(value=str() as text)):
                yield name, " ".join(text.split())


def json_schema() -> dict[str, Any]:
    return {"$schema": _AsWritten.schema_dialect, **Config.model_json_schema(schema_generator=_AsWritten)}


def key_tables() -> str:
    """One table for each section, in the order in which a config reaches them."""
    schema = json_schema()
    pending, seen, lines = [("The top level", schema)], {}, []
    for title, section in pending:
        lines += ["", f"### {title}", "", "| Key | Meaning | Default |", "|---|---|---|"]
        for key, field in section["properties"].items():
            if key == "include":
                continue
            meaning = field["description"]
            if choices := [f"`{choice}`" for choice in _found(field, "enum") if not isinstance(choice, bool)]:
                meaning += "" if "`yes`" in choices else f" One of {', '.join(dict.fromkeys(choices))}."
            for name in dict.fromkeys(reference.rpartition("/")[2] for reference in _found(field, "$ref")):
                if name not in seen:
                    seen[name] = name.removesuffix("Spec")
                    pending.append((seen[name], schema["$defs"][name]))
                meaning += f" See [{seen[name]}](#{seen[name].lower()})."
            default = (
                "required" if key in section.get("else", {}).get("required", []) else _default(field.get("default"))
            )
            lines.append(f"| `{key}` | {meaning.replace('|', '&#124;')} | {default} |")
    return "\n".join(lines) + "\n"


def _default(value: Any) -> str:
    return "" if value in (None, [], "") or isinstance(value, dict) else f"`{json.dumps(value).replace(chr(34), '')}`"


def _found(node: Any, key: str) -> Iterator[Any]:
    if isinstance(node, dict):
        for name, child in node.items():
            if name == key:
                yield from child if isinstance(child, list) else [child]
            elif name != "default":
                yield from _found(child, key)
    elif isinstance(node, list):
        for child in node:
            yield from _found(child, key)


def generated(folder: Path) -> dict[Path, str]:
    introduction = (folder / "README.md").read_text(encoding="utf-8").partition(START)[0]
    return {
        folder / "config.schema.json": json.dumps(json_schema(), indent=1, ensure_ascii=False) + "\n",
        folder / "README.md": introduction + START + key_tables(),
    }


if __name__ == "__main__":
    for path, text in generated(Path("config")).items():
        path.write_text(text, encoding="utf-8")
