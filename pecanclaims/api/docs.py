"""The OpenAPI schema as a page of this site, which needs no script and no other host."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from ninja import NinjaAPI
from ninja.openapi.docs import DocsBase

Json = dict[str, Any]


class Reference(DocsBase):
    def render_page(self, request: HttpRequest, api: NinjaAPI, **kwargs: Any) -> HttpResponse:
        schema = api.get_openapi_schema(path_params=kwargs)
        models = schema["components"]["schemas"]
        operations = [
            _operation(method, path, operation, models)
            for path, methods in schema["paths"].items()
            for method, operation in methods.items()
        ]
        context = {"title": "API reference", "intro": api.description, "operations": operations}
        return render(request, "api/docs.html", context)


def _operation(method: str, path: str, operation: Json, models: Json) -> Json:
    parameters = [
        _row(each["name"], each["schema"], each.get("required", False), models) | {"place": each["in"]}
        for each in operation["parameters"]
    ]
    status, answer = next(iter(operation["responses"].items()))
    return operation | {
        "method": method.upper(),
        "path": path,
        "sent": parameters
        + [row | {"place": "body"} for row in _body(operation.get("requestBody", {}), models)],
        "status": status,
        "content_type": ", ".join(answer.get("content", ())),
        "answered": _body(answer, models),
    }


def _body(message: Json, models: Json) -> list[Json]:
    return _fields(message.get("content", {}).get("application/json", {}).get("schema", {}), models, "")


def _fields(schema: Json, models: Json, prefix: str) -> list[Json]:
    """Nested objects are flattened: `units[].stage_blocks[].stage`."""
    schema = _resolved(schema, models)
    if schema.get("type") == "array":
        return _fields(schema["items"], models, f"{prefix}[]")
    rows = []
    for name, field in schema.get("properties", {}).items():
        path = f"{prefix}.{name}" if prefix else name
        rows += [_row(path, field, name in schema.get("required", ()), models), *_fields(field, models, path)]
    return rows


def _row(name: str, schema: Json, required: bool, models: Json) -> Json:
    full = _resolved(schema, models)
    kind = " | ".join(full["enum"]) if "enum" in full else full.get("format") or full.get("type", "")
    return {"name": name, "kind": kind, "required": required, "description": schema.get("description", "")}


def _resolved(schema: Json, models: Json) -> Json:
    """Follows a reference, and takes the type of an optional value."""
    if choices := schema.get("anyOf") or schema.get("allOf"):
        return _resolved([choice for choice in choices if choice.get("type") != "null"][-1], models)
    return _resolved(models[schema["$ref"].rpartition("/")[2]], models) if "$ref" in schema else schema
