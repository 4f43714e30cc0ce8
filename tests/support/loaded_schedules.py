"""Generated schedules with materials, in each format that can hold them. Every task also has a crew."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import Decimal

from tests.support.company import as_date


@dataclass
class Work:
    code: str
    start: date | str
    uses: list = field(default_factory=list)  # (resource, remaining), or (resource, remaining, used)
    name: str = "Walls"
    has_started: bool = False

    @property
    def dates(self):
        return as_date(self.start), as_date(self.start) + timedelta(4)


def _assignments(works):
    for number, work in enumerate(works, 1):
        for resource, remaining, *used in [*work.uses, ("Crew", 8)]:
            yield number, work, resource, remaining, used[0] if used else 0


def _resources(works):
    return {name: number for number, name in enumerate(dict.fromkeys(row[2] for row in _assignments(works)), 1)}


def loaded_xer(*works, day="03-01", unit="m3", price=0):
    ids = _resources(works)
    tables = {
        "PROJECT proj_id proj_short_name last_recalc_date": [(1, "Elm", as_date(day))],
        "UMEASURE unit_id unit_abbrev": [(7, unit)],
        "RSRC rsrc_id rsrc_short_name rsrc_name rsrc_type unit_id": [
            (n, name, f"Bulk {name}", "RT_Labor" if name == "Crew" else "RT_Mat", 7) for name, n in ids.items()
        ],
        "RSRCRATE rsrc_id cost_per_qty": [(n, price) for n in ids.values()],
        "TASK task_id proj_id task_code task_name act_start_date restart_date reend_date": [
            (n, 1, work.code, work.name, work.dates[0] if work.has_started else "", *work.dates)
            for n, work in enumerate(works, 1)
        ],
        "TASKRSRC task_id rsrc_id remain_qty act_reg_qty": [
            (n, ids[name], remaining, used) for n, _, name, remaining, used in _assignments(works)
        ],
    }
    lines = ["ERMHDR\t20.12"]
    for head, rows in tables.items():
        table, *fields = head.split()
        lines += [f"%T\t{table}", "\t".join(["%F", *fields]), *("\t".join(map(str, ["%R", *row])) for row in rows)]
    return "\r\n".join([*lines, "%E", ""])


def element(tag, *children, **fields):
    texts = (f"<{name}>{value}</{name}>" for name, value in fields.items() if value is not None)
    return f"<{tag}>{''.join(texts)}{''.join(children)}</{tag}>"


def _duration(quantity):
    return "PT{}H{}M0S".format(*divmod(int(Decimal(str(quantity)) * 60), 60))


def loaded_project_xml(*works, day="03-01", unit="m3", price=0):
    ids = _resources(works)
    tasks = (
        element(
            "Task",
            UID=work.code,
            Name=work.name,
            Start=work.dates[0],
            Finish=work.dates[1],
            ActualStart=work.dates[0] if work.has_started else None,
        )
        for work in works
    )
    resources = (
        element(
            "Resource",
            UID=n,
            Code=name,
            Name=f"Bulk {name}",
            Type=int(name == "Crew"),
            MaterialLabel=unit,
            StandardRate=price,
        )
        for name, n in ids.items()
    )
    assignments = (
        element(
            "Assignment",
            TaskUID=work.code,
            ResourceUID=ids[name],
            RemainingWork=_duration(remaining),
            ActualWork=_duration(used),
        )
        for _, work, name, remaining, used in _assignments(works)
    )
    parts = element("Tasks", *tasks), element("Resources", *resources), element("Assignments", *assignments)
    return element("Project", *parts, StatusDate=as_date(day))


def loaded_primavera_xml(*works, day="03-01", unit="m3", price=0):
    """With a baseline that repeats it all."""
    ids = _resources(works)
    shared = [element("UnitOfMeasure", ObjectId=7, Abbreviation=unit)]
    for name, n in ids.items():
        kind = "Labor" if name == "Crew" else "Material"
        shared.append(
            element("Resource", ObjectId=n, Id=name, Name=f"Bulk {name}", ResourceType=kind, UnitOfMeasureObjectId=7)
        )
        shared.append(element("ResourceRate", ResourceObjectId=n, PricePerUnit=price))
    rows = [
        element(
            "Activity",
            ObjectId=n,
            Id=work.code,
            Name=work.name,
            PlannedStartDate="2020-01-01T08:00:00",
            StartDate=work.dates[0],
            FinishDate=work.dates[1],
            ActualStartDate=work.dates[0] if work.has_started else "",
        )
        for n, work in enumerate(works, 1)
    ]
    rows += [
        element(
            "ResourceAssignment",
            ActivityObjectId=n,
            ResourceObjectId=ids[name],
            RemainingUnits=remaining,
            ActualUnits=used,
        )
        for n, _, name, remaining, used in _assignments(works)
    ]
    project = element("Project", *rows, ObjectId=1, Id="Elm", DataDate=as_date(day))
    return element("APIBusinessObjects", *shared, project, element("BaselineProject", *rows, ObjectId=2, Id="Old"))


WRITERS = [loaded_xer, loaded_project_xml, loaded_primavera_xml]
