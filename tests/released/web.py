"""The facts of the HTTP API and the pages, as a running `planner serve` shows them to a client."""

import re

import httpx2

from tests.released.rows import field_facts
from tests.support.web import PASSWORD, served

API = "/api/v1"
LIMITS = ("format", "minimum", "maximum", "minLength", "maxLength")
ADDRESSES = {"item": "A", "ref": "D", "order": "1", "delivery": "1", "supplier": "Mill", "project": "P", "user": "U"}
ADDRESSES |= {"request": "1"}
QUERIES = {"/plan": "?item=B", "/tasks": "?project=P", "/projection": "?item=A"}
# With the parameters that a bookmark or a link in a mail would hold.
PAGES = [
    *("/", "/account", "/requests", "/arriving", "/stock", "/morning", "/deliveries", "/orders", "/items"),
    *("/suppliers", "/projects", "/reports", "/reports/download", "/runs", "/settings", "/users", "/login", "/import"),
    *("/ask?project=P", "/schedule?project=P", "/move?project=P", "/request?ref=D", "/order?order=1", "/user?user=U"),
    *("/item?item=A", "/count?item=A", "/supplier?supplier=Mill", "/delivery?delivery=1", "/purchase-order?delivery=1"),
    *(
        "/plan",
        "/setup",
        "/changes",
        "/transfer",
        "/count",
        "/requests/in-words",
        "/answer?request=1",
        "/ledger?item=A",
    ),
]
# These need a form or an upload, so they are only asked whether they are there.
FORM_ROUTES = {
    "GET": ["/set-password", "/schedule/preview", "/import/preview", "/import/bad-rows"],
    "POST": [
        *("/login", "/set-password", "/account/password", "/ask", "/request/change", "/request/cancel", "/move"),
        *("/schedule/upload", "/schedule/store", "/import/upload", "/import/store", "/count", "/transfer"),
        *("/delivery/receive", "/delivery/send", "/orders/add", "/order/receive", "/order/change", "/order/cancel"),
        *("/order/undo", "/order/return", "/items/add", "/item/change", "/suppliers/add", "/supplier/change"),
        *("/projects/save", "/settings", "/users/add", "/user/change", "/user/link", "/user/token", "/user/revoke"),
        *("/plan/now", "/answer", "/answer/new-item", "/answer/decline", "/request/withdraw", "/delivery/lines"),
        *(
            "/receipt/remarks",
            "/receipt/undo",
            "/receipt/dealt-with",
            "/orders/placed",
            "/user/unlock",
            "/setup",
            "/logout",
        ),
    ],
}
REFUSED = [
    ("admin", "get", "/orders/99", None),
    ("admin", "get", "/orders?limit=0", None),
    ("admin", "post", "/demands", {}),
    ("admin", "post", "/demands", {"item": "Z", "quantity": 1, "due": "today"}),
    ("admin", "post", "/demands", {"item": "A", "quantity": 0, "due": "today"}),
    ("admin", "patch", "/demands/D", {"quantity": 7, "seen": {"quantity": "99"}}),
    ("site", "get", "/suppliers", None),
    ("nobody", "get", "/orders", None),
]


def web_facts(company):
    link = re.search(r"/set-password\?token=(\S+)", company("add-user Root --role admin"))
    company("ask gloves '2 pairs' +9d --project P --note soon")
    tokens = {"admin": token_for(company, "Root"), "site": token_for(company, "U"), "nobody": "none"}
    with served(company) as server, httpx2.Client(base_url=server.url, trust_env=False, timeout=90) as client:

        def call(role, method, path, body=None):
            return client.request(method, path, json=body, headers={"Authorization": f"Bearer {tokens[role]}"})

        document = call("admin", "get", f"{API}/openapi.json").json()
        yield from document_facts(document)
        for path in [path for path, operations in document["paths"].items() if "get" in operations]:
            address = path.format(**ADDRESSES) + QUERIES.get(path.removeprefix(API), "")
            for role in ("admin", "site"):
                answer, source = call(role, "get", address), f"get {path} as {role}"
                yield f"{source}: answers {answer.status_code}"
                if answer.headers["content-type"] == "application/json":
                    yield from field_facts(source, [answer.json()])
        for role, method, path, body in REFUSED:
            answer = call(role, method, API + path, body)
            yield f"{method} {API}{path} {body} as {role}: answers {answer.status_code} {answer.json().get('code')}"
        client.post("/set-password", data={"token": link[1], "password": PASSWORD})
        yield from page_facts(client)


def token_for(company, user):
    return company.attempt(f"add-token {user}").stdout.strip()


def page_facts(client):
    for page in PAGES:
        answer = client.get(page, follow_redirects=True)
        assert page == "/login" or answer.url.path != "/login", "not logged in"
        media_type = answer.headers["content-type"].partition(";")[0]
        yield f"page {page}: answers {answer.status_code} in {media_type}"
    no_such_page = client.get("/no-such-page").text
    for method, paths in FORM_ROUTES.items():
        for path in paths:
            answer = client.request(method, path)
            if answer.status_code != 405 and answer.text != no_such_page:
                yield f"page {method} {path}"


def document_facts(document):
    schemas, bodies = document["components"]["schemas"], set()
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            yield from operation_facts(f"{method} {path}", operation)
            bodies.update(re.findall(r"#/components/schemas/(\w+)", str(operation.get("requestBody"))))
    for name, schema in schemas.items():
        yield f"schema {name}"
        yield from (f"schema {name}: has {field}" for field in schema.get("properties", ()))
        yield from (request_facts if name in bodies else response_facts)(f"schema {name}", schema)


def operation_facts(route, operation):
    yield f"route {route}"
    yield f"{route}: is called {operation['operationId']}"
    for parameter in operation.get("parameters", ()):
        name = parameter["name"]
        yield f"{route}: takes {name}"
        yield f"{route}: takes {name} in the {parameter['in']}"
        yield from input_facts(route, name, parameter["schema"], parameter["required"])
    body = operation.get("requestBody", {})
    for media_type, content in body.get("content", {}).items():
        yield from input_facts(route, f"a body of {media_type}", content["schema"], body.get("required"))
    for status, response in operation["responses"].items():
        yield f"{route}: answers {status}"
        for media_type, content in response.get("content", {}).items():
            yield f"{route}: answers {status} in {media_type} with {' or '.join(types(content.get('schema', {})))}"


def request_facts(source, schema):
    for name, field in schema["properties"].items():
        yield from input_facts(source, name, field, name in schema.get("required", ()))


def input_facts(source, name, schema, required):
    """One fact for each type, since a request may come to take more."""
    yield from (f"{source}: {name} may be {kind}" for kind in types(schema))
    if required:
        yield f"{source}: requires {name}"
    if schema.get("default") is not None:
        yield f"{source}: {name} is {schema['default']!r} by default"


def response_facts(source, schema):
    """One fact for all of a field's types, since a client is not ready for another."""
    for name, field in schema.get("properties", {}).items():
        yield f"{source}: {name} is {' or '.join(types(field))}"
    yield from (f"{source}: always has {name}" for name in schema.get("required", ()))


def types(schema):
    if "$ref" in schema:
        return [schema["$ref"].rpartition("/")[2]]
    if "anyOf" in schema:
        return sorted(kind for choice in schema["anyOf"] for kind in types(choice))
    if "enum" in schema:
        return sorted(map(repr, schema["enum"]))
    inner = schema.get("items") or schema.get("additionalProperties")
    if isinstance(inner, dict):
        return [f"{schema['type']} of {kind}" for kind in types(inner)]
    limits = "".join(f" ({limit} {schema[limit]})" for limit in LIMITS if limit in schema)
    return [schema.get("type", "anything") + limits]
