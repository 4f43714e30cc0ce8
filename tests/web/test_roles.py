"""Every route, tried as each role, as another project's site user and as nobody."""

import re
from typing import NamedTuple

import pytest

from planner.access.view import shown
from planner.service.queries.orders import OrderRow
from planner.web import api, pages
from tests.support.web import MONEY, USERS, fill

ALL = "site other buyer controller admin"  # each sees only its own
READ, ENTER = "site buyer controller admin", "site buyer admin"  # of Elm
OVERSEE, BUY, REPORT, ADMIN = "buyer controller admin", "buyer admin", "controller admin", "admin"
OPEN = f"nobody {ALL}"
ORDER, DELIVERY, ITEM = {"order": "PL-000001"}, {"delivery": "DL-000001"}, {"item": "SAND"}
REQUEST, RECEIPT = {"request": "RQ-000001"}, {"receipt": "1"}
OFFER = ITEM | {"supplier": "Yard"}
NEED = ITEM | {"quantity": "5", "due": "2027-03-10"}
COUNT = ITEM | {"quantity": "5", "location": "elm-site", "at": "start"}
TRANSFER = ITEM | {"quantity": "1", "from_location": "main", "to_location": "elm-site"}
MONEY_WORDS = re.compile("price|cost|value|discount|rate|free|freight|saving|amount")
FILE = b"item,price,task,start,finish\nSAND,8,T1,2027-03-10,2027-03-12\n"
# Who may, and a request that is good. A path's parameters come from it too.
RULES = {
    **{f"GET /{page}": (ALL, {}) for page in ("", "account", "requests", "arriving", "stock")},
    **{f"GET /{page}": (ALL, {}) for page in ("deliveries", "orders", "items", "projects")},
    **{f"GET /{page}": (ALL, {}) for page in ("progress", "requests/in-words")},
    **{f"GET /{page}": (OVERSEE, {}) for page in ("morning", "morning/count", "plan", "suppliers")},
    **{f"GET /{page}": (OVERSEE, ITEM) for page in ("reports", "reports/download", "ledger")},
    **{f"GET /{page}": (REPORT, {}) for page in ("runs", "changes")},
    **{f"{method} /setup": (ADMIN, {}) for method in ("GET", "POST")},
    "POST /plan/now": (BUY, {}),
    "GET /answer": (BUY, REQUEST),
    **{f"POST /answer{how}": (BUY, REQUEST | ITEM | {"decline": "no"}) for how in ("", "/new-item", "/decline")},
    "POST /request/withdraw": (ENTER, REQUEST),
    "POST /receipt/remarks": (ENTER, RECEIPT | {"damage": "torn"}),
    "POST /receipt/undo": (ENTER, RECEIPT),
    "POST /receipt/dealt-with": (BUY, RECEIPT),
    "POST /delivery/lines": (BUY, DELIVERY),
    "POST /orders/placed": (BUY, {}),
    "GET /transfer": (BUY, {}),
    "GET /import/template": (BUY, {"kind": "items"}),
    **{f"GET /{page}": (ADMIN, {"user": "site"}) for page in ("settings", "users", "user")},
    "GET /login": (OPEN, {}),
    "POST /login": (OPEN, {"user": "other", "password": "…"}),
    "GET /set-password": (OPEN, {"token": "…"}),
    "POST /set-password": (OPEN, {"token": "…", "password": "short"}),
    "POST /logout": (ALL, {}),
    "POST /account/password": (ALL, {"current": "…"}),
    "GET /ask": (ENTER, {"project": "Elm"}),
    "POST /ask": (ENTER, NEED | {"project": "Elm"}),
    "GET /request": (READ, {"ref": "E-1"}),
    "POST /request/change": (ENTER, {"ref": "E-1", "quantity": "11"}),
    "POST /request/cancel": (ENTER, {"ref": "E-1"}),
    "GET /schedule": (READ, {"project": "Elm"}),
    **dict.fromkeys(
        ("POST /schedule/upload", "GET /schedule/preview", "POST /schedule/store"),
        (ENTER, {"project": "Elm", "upload": "…"}),
    ),
    **dict.fromkeys(
        ("GET /schedule/retie", "POST /schedule/retie", "POST /schedule/retie/upload"), (ENTER, {"project": "Elm"})
    ),
    "GET /move": (ENTER, {"project": "Elm"}),
    "POST /move": (ENTER, {"project": "Elm", "days": "3"}),
    "GET /delivery": (READ, DELIVERY),
    "POST /delivery/receive": (ENTER, DELIVERY),
    "POST /delivery/send": (BUY, DELIVERY | {"by_hand": "yes"}),
    "POST /delivery/change": (BUY, DELIVERY | {"due": "2027-03-10"}),
    "GET /purchase-order": (OVERSEE, DELIVERY),
    "GET /count": (f"other {ENTER}", ITEM),
    "POST /count": (ENTER, COUNT),
    "GET /order": (READ, ORDER),
    "POST /order/receive": (ENTER, ORDER),
    **{
        f"POST /order/{what}": (BUY, ORDER | {"quantity": "9"})
        for what in ("change", "cancel", "undo", "return", "undo-return")
    },
    "POST /orders/add": (BUY, NEED),
    "POST /transfer": (BUY, TRANSFER),
    "GET /item": (OVERSEE, ITEM),
    "POST /item/change": (BUY, ITEM | {"price": "8"}),
    "POST /items/add": (BUY, {"item": "LIME", "price": "1", "order_cost": "1"}),
    **{f"POST /offer/{what}": (BUY, OFFER | {"price": "8"}) for what in ("save", "remove")},
    "POST /offer/take": (BUY, OFFER | {"location": "main"}),
    "GET /supplier": (OVERSEE, {"supplier": "Yard"}),
    "POST /supplier/change": (BUY, {"supplier": "Yard", "delivery_cost": "5"}),
    "POST /suppliers/add": (BUY, {"supplier": "Mill"}),
    "POST /projects/save": (BUY, {"project": "Ash"}),
    "GET /import": (BUY, {}),
    **dict.fromkeys(
        ("POST /import/upload", "GET /import/preview", "POST /import/store", "GET /import/bad-rows"),
        (BUY, {"kind": "items", "upload": "…"}),
    ),
    "POST /settings": (ADMIN, {"rule": "ww"}),
    "POST /users/add": (ADMIN, {"user": "new", "role": "buyer"}),
    **{
        f"POST /user/{what}": (ADMIN, {"user": "other", "role": "buyer"})
        for what in ("change", "link", "token", "revoke", "unlock")
    },
}
API_RULES = {
    **{
        f"GET /{name}": (ALL, {})
        for name in ("openapi.json", "demands", "orders", "deliveries", "stock", "items", "projects")
    },
    **{f"GET /{name}": (OVERSEE, ITEM) for name in ("alerts", "plan", "projection", "suppliers", "offers", "status")},
    **{f"GET /reports/{name}": (OVERSEE, {}) for name in ("costs", "nervousness", "suppliers")},
    **{f"GET /{name}": (ALL, {}) for name in ("requests", "receipts")},
    "GET /runs": (REPORT, {}),
    "POST /runs": (BUY, {}),
    "POST /requests": (ENTER, {"text": "gloves", "quantity": 2, "due": "2027-03-10", "project": "Elm"}),
    "GET /requests/{request}": (READ, REQUEST),
    "DELETE /requests/{request}": (ENTER, REQUEST),
    "POST /requests/{request}/answer": (BUY, REQUEST | ITEM),
    "PATCH /receipts/{receipt}": (ENTER, RECEIPT | {"damage": "torn"}),
    "DELETE /receipts/{receipt}": (ENTER, RECEIPT),
    "POST /receipts/{receipt}/dealt-with": (BUY, RECEIPT),
    **{f"GET /{name}": (ADMIN, {}) for name in ("settings", "users")},
    "POST /demands": (ENTER, NEED | {"project": "Elm"}),
    "GET /demands/{ref}": (READ, {"ref": "E-1"}),
    "PATCH /demands/{ref}": (ENTER, {"ref": "E-1", "quantity": 11}),
    "DELETE /demands/{ref}": (ENTER, {"ref": "E-1"}),
    "GET /tasks": (READ, {"project": "Elm"}),
    "POST /schedules": (ENTER, {"project": "Elm"}),
    "POST /shifts": (ENTER, {"project": "Elm", "days": 3}),
    "POST /counts": (ENTER, COUNT),
    "POST /offers": (BUY, OFFER | {"price": 8}),
    "DELETE /offers": (BUY, OFFER),
    "POST /orders": (BUY, NEED),
    "GET /orders/{order}": (READ, ORDER),
    "PATCH /orders/{order}": (BUY, ORDER | {"quantity": 9}),
    "DELETE /orders/{order}": (BUY, ORDER),
    "GET /orders/{order}/explanation": (OVERSEE, ORDER),
    "POST /orders/{order}/receipts": (ENTER, ORDER),
    "DELETE /orders/{order}/receipts": (BUY, ORDER),
    "POST /orders/{order}/returns": (BUY, ORDER | {"quantity": 1}),
    "DELETE /orders/{order}/returns": (BUY, ORDER),
    "PATCH /deliveries/{delivery}": (BUY, DELIVERY | {"due": "2027-03-10"}),
    "GET /deliveries/{delivery}/orders": (READ, DELIVERY),
    "POST /deliveries/{delivery}/receipts": (ENTER, DELIVERY),
    "GET /deliveries/{delivery}/purchase-order": (OVERSEE, DELIVERY),
    "POST /deliveries/{delivery}/sendings": (BUY, DELIVERY | {"by_hand": True}),
    "POST /transfers": (BUY, TRANSFER),
    "POST /items": (BUY, {"item": "LIME", "price": 1, "order_cost": 1}),
    "PATCH /items/{item}": (BUY, ITEM | {"price": 8}),
    "POST /suppliers": (BUY, {"supplier": "Mill"}),
    "PATCH /suppliers/{supplier}": (BUY, {"supplier": "Yard", "delivery_cost": 5}),
    "POST /projects": (BUY, {"project": "Ash"}),
    "POST /imports/{kind}": (BUY, {"kind": "items"}),
    "PATCH /settings": (ADMIN, {"settings": {"rule": "ww"}}),
    "POST /users": (ADMIN, {"user": "new", "role": "buyer"}),
    "PATCH /users/{user}": (ADMIN, {"user": "other", "disabled": True}),
    **{f"{method} /tokens/{{user}}": (ADMIN, {"user": "other"}) for method in ("POST", "DELETE")},
}
RULES |= {route.replace(" /", " /api/v1/"): rule for route, rule in API_RULES.items()}
ROUTES = [
    f"{method} {route.path_format}"
    for router in (pages.router, api.router)
    for route in router.routes
    for method in route.methods
]


def attempt(client, route, said, token_of_form):
    method, path = route.split()
    rest = {name: value for name, value in said.items() if f"{{{name}}}" not in path}
    path = path.format(**said)
    if method == "GET" or route == "DELETE /api/v1/offers":
        return client.request(method, path, params=rest)
    if not path.startswith("/api/"):
        return client.post(
            path, data=rest | token_of_form, files={"file": ("a.csv", FILE)} if path.endswith("/upload") else None
        )
    return (
        client.post(path, content=FILE, params=rest)
        if re.search("/imports/|/schedules", path)
        else client.request(method, path, json=rest)
    )


@pytest.fixture
def links(company):
    """Each site has also asked in free text, and received a part."""
    links = fill(company)
    for project, order in (("Elm", 1), ("Oak", 2)):
        company(f"ask 'Rope for {project}' 2 2027-03-10 --project {project}")
        company(f"receive {order} 1 --damage 'wet at {project}'")
    return links


def test_every_route_has_a_rule():
    assert sorted(ROUTES) == sorted(RULES)


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=pytest.mark.both_databases) if name in ("site", "admin") else name
        for name in ("nobody", *USERS)
    ],
)
def test_each_route_lets_in_only_its_roles_and_shows_a_site_only_its_own(company, kept, person, links, name):
    client = person(None if name == "nobody" else name)
    token_of_form = {} if name == "nobody" else {"token_of_form": client.form("/account", "/logout")["token_of_form"]}
    fillers = {"token": links["other"].partition("=")[2], "password": "wrong", "current": "wrong", "upload": "none"}
    if name in ENTER.split():
        fillers["upload"] = attempt(client, "POST /schedule/upload", {"project": "Elm"}, token_of_form).headers[
            "location"
        ][-32:]
    saved, cookies = company.contents(), list(client.cookies.jar)
    for route in ROUTES:
        allowed, said = RULES[route]
        answer = attempt(
            client, route, {key: fillers[key] if value == "…" else value for key, value in said.items()}, token_of_form
        )
        is_refused = answer.status_code in (403, 404) or (
            name == "nobody" and allowed != OPEN and answer.status_code in (303, 401)
        )
        assert (answer.status_code < 500, is_refused) == (True, name not in allowed.split()), (
            route,
            answer.status_code,
            answer.text[-600:],
        )
        if name == "nobody" and is_refused:
            assert answer.status_code == 401 or answer.headers["location"].startswith("/login")
        if is_refused or route.startswith("GET"):
            assert company.contents() == saved, route
        if name in ("site", "other", "nobody") and not route.endswith("openapi.json"):
            text = re.sub(r"(?s)<style>.*</style>|<script>.*</script>", "", answer.text)
            assert not MONEY.search(text), route
            assert not [name for name in re.findall(r'"(\w+)":', text) if MONEY_WORDS.search(name)], route
            theirs = (
                ("Oak", "oak-site", "O-1", "PL-000002", "DL-000002")
                if name == "site"
                else ("Elm", "elm-site", "E-1", "PL-000001", "DL-000001")
            )
            assert not [word for word in theirs if word in text and word not in said.values()], route
        if not route.startswith("GET"):
            kept.reset(saved)
            for cookie in cookies:
                client.cookies.jar.set_cookie(cookie)


def test_the_check_for_money_finds_it_on_a_buyers_pages(person):
    assert all(
        MONEY.search(person("buyer").get(path).text)
        for path in ("/order?order=1", "/api/v1/deliveries", "/api/v1/items")
    )


def test_a_site_gets_the_fields_that_it_was_promised_and_no_other(person):
    promised = {
        "items": "item name unit supplier lead_days min_qty multiple max_qty safety_stock rule period_days "
        "max_cover_days merge_last_lot retired perishable packs",
        "orders": "order item name quantity unit packs supplier location ordered_on due status received late ref "
        "returned delivery note in_packs assumed",
        "deliveries": "delivery supplier location due orders sent_at state",
    }
    for name, fields in promised.items():
        (row,) = person("site").get(f"/api/v1/{name}").json()["rows"]
        assert list(row) == fields.split()


def test_a_new_field_or_record_is_hidden_from_a_site_until_it_is_listed():
    class Quoted(NamedTuple):
        row: OrderRow
        margin: int

    quoted = [Quoted(OrderRow(*OrderRow._fields), margin=5)]
    (to_buyer,), (to_site,) = (shown(quoted, to_site=to_site) for to_site in (False, True))
    assert (to_buyer["item"], to_buyer["price"], to_buyer["margin"]) == ("item", "price", 5)
    assert to_site["item"] == "item"
    assert not {"price", "margin"} & to_site.keys()


def test_a_site_cannot_draw_out_a_price_by_claiming_to_have_seen_another(person):
    answer = person("site").post("/api/v1/orders/PL-000001/receipts", json={"seen": {"price": "0", "quantity": "1"}})
    assert (answer.status_code, answer.json()["code"]) == (409, "changed_meanwhile")
    assert [error["field"] for error in answer.json()["errors"]] == ["quantity"]
    assert not MONEY.search(answer.text)


@pytest.mark.parametrize("name", ["site", "buyer", "controller", "admin"])
def test_a_page_has_no_link_or_form_that_its_reader_would_be_refused(person, name):
    client, checked = person(name), set()
    for route, (allowed, said) in RULES.items():
        if route.startswith("GET") and "/api/" not in route and name in allowed.split() and "…" not in said.values():
            text = attempt(client, route, said, {}).text
            targets = {f"GET {path}" for path in re.findall(r'href="(/[\w/-]*)', text)}
            targets |= {f"POST {path}" for path in re.findall(r'method="post" action="([^"]+)', text)}
            assert not [target for target in targets if name not in RULES[target][0].split()], route
            checked |= targets
    assert {"GET /stock", "POST /logout"} <= checked
    assert ("POST /order/change" in checked) == (name in BUY.split())


@pytest.mark.parametrize(
    ("path", "theirs", "nobodys"),
    [
        ("demands/", "O-1", "X-1"),
        ("orders/", "PL-000002", "PL-000009"),
        ("demands?project=", "Oak", "Oaq"),
        ("stock?location=", "oak-site", "oaq-site"),
    ],
)
def test_what_is_anothers_looks_like_what_does_not_exist(person, path, theirs, nobodys):
    one, other = (person("site").get(f"/api/v1/{path}{name}") for name in (theirs, nobodys))
    assert (one.status_code, one.text.replace(theirs, nobodys)) == (other.status_code, other.text)


@pytest.mark.both_databases
def test_a_site_cannot_tell_that_another_project_has_a_ref(company, person):
    site = person("site")

    def life_of(ref):
        need = {"item": "SAND", "quantity": 3, "due": "2027-03-20", "ref": ref}
        answers = [site.post("/api/v1/demands", json=need | more) for more in ({}, {}, {"quantity": 4})]
        answers += [site.get(f"/api/v1/demands/{ref}{mark}") for mark in ("", "~p1", "~p2")]
        answers += [site.patch(f"/api/v1/demands/{ref}", json={"quantity": 5}), site.get("/api/v1/demands")]
        answers += [site.delete(f"/api/v1/demands/{ref}"), site.get(f"/api/v1/demands/{ref}")]
        return [(answer.status_code, answer.text.replace(ref, "?")) for answer in answers]

    theirs = company.rows("demands --project Oak")
    taken = life_of("O-1")
    assert taken == life_of("X-1")
    assert [status for status, _ in taken] == [201, 201, 409, 200, 200, 200, 200, 200, 200, 422]
    assert company.rows("demands --project Oak") == theirs


def test_a_site_cannot_sort_by_what_it_may_not_see(person):
    site = person("site")
    assert [site.get(path).status_code for path in ("/items?sort=price", "/orders?sort=-value")] == [422, 422]
    for page in ("items", "orders", "deliveries", "projects"):
        assert not MONEY_WORDS.search(site.get(f"/{page}?download=csv").text.splitlines()[0])
