def load(company, text, options="", kind="demands"):
    """(added, changed, cancelled, unchanged)"""
    line = f"import {kind} {company.file(text)} {options}"
    return company.rows(line, "added", "changed", "cancelled", "unchanged")[0]


def refusal(company, text, options="", kind="demands"):
    return company.refuses(f"import {kind} {company.file(text)} {options}")


def demands(company):
    return [(quantity, due[5:]) for quantity, due in company.rows("demands", "quantity", "due")]
