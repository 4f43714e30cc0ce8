"""Small schedules in each format. A task is (code, start), or (code, start, actual start)."""

from datetime import timedelta

from tests.support.company import as_date


def _dated(tasks):
    for code, start, *actual in tasks:
        yield code, as_date(start), as_date(start) + timedelta(4), as_date(actual[0]) if actual else ""


def sheet(*tasks):
    rows = (f"{code},Work {code},{start},{finish},{actual}\n" for code, start, finish, actual in _dated(tasks))
    return "task,name,start,finish,actual_start\n" + "".join(rows)


def xer(*tasks, data_date="03-01", projects=(("Elm", "Y"),)):
    """Each further project has the tasks a day later."""
    lines = ["ERMHDR\t20.12\t2027-03-01", "%T\tPROJECT", "%F\tproj_id\tproj_short_name\tlast_recalc_date\texport_flag"]
    lines += [f"%R\t{n}\t{name}\t{as_date(data_date)} 00:00\t{flag}" for n, (name, flag) in enumerate(projects)]
    lines += ["%T\tTASK", "%F\tproj_id\ttask_code\ttask_name\tact_start_date\tearly_start_date\tearly_end_date"]
    for n in range(len(projects)):
        for code, start, finish, actual in _dated(tasks):
            lines.append(f"%R\t{n}\t{code}\tWork {code}\t{actual}\t{start + timedelta(n)} 08:00\t{finish} 17:00")
    return "\r\n".join([*lines, "%E", ""])


def project_xml(*tasks, head="", more=""):
    rows = "".join(
        f"<Task><UID>{code}</UID><ID>{row}</ID><Name>Work {code}</Name><Start>{start}T08:00:00</Start>"
        f"<Finish>{finish}T17:00:00</Finish>{f'<ActualStart>{actual}T08:00:00</ActualStart>' if actual else ''}"
        "<Baseline><Start>2020-01-01T08:00:00</Start></Baseline></Task>"
        for row, (code, start, finish, actual) in enumerate(_dated(tasks), 1)
    )
    return (
        f'<?xml version="1.0"?><Project xmlns="http://schemas.microsoft.com/project">{head}<Tasks>{rows}{more}</Tasks>'
        "<Resources><Resource><UID>99</UID><Start>2020-01-01T08:00:00</Start></Resource></Resources></Project>"
    )


def importing(company, text, options=""):
    return f"import schedule {company.file(text, 'schedule')} --project Elm {options}"


def slip(company, text, options=""):
    return company.rows(importing(company, text, options))[0]
