import pytest

pytestmark = pytest.mark.both_databases


@pytest.mark.parametrize(
    ("damage", "broken"),
    [
        ("UPDATE stock_points SET on_hand = on_hand + 1", "stock equals the ledger"),
        ("UPDATE movements SET id = 99 WHERE id = 1", "stock was never negative"),
        ("UPDATE demands SET issued = 1 WHERE id = 2", "issues equal the ledger"),
        ("UPDATE demands SET active = false", "each unit of demand is issued once or still open"),
        ("UPDATE demands SET withdrawn_on = 1", "each demand has one current revision"),
        ("UPDATE orders SET received = 5", "receipts equal the ledger"),
        ("UPDATE postings SET orders = orders * 2", "each order is booked once"),
        ("UPDATE orders SET quantity = 16", "stock is what the dated facts add up to"),
        ("UPDATE postings SET held = 0", "costs follow the stock"),
        ("UPDATE stock_points SET wake_on = wake_on + 100", "no open demand is left out of the runs"),
    ],
)
def test_check_finds_damage(company, damage, broken):
    company.item("--multiple 15")
    company("add-demand A 10 today")
    company("add-demand A 10 +9d")
    company.run_through("03-02")
    company("check")
    company.sql(damage)
    result = company.attempt("check --format csv")
    assert (result.exit_code, f"{broken},no" in result.stdout) == (1, True)
