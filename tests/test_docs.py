import re
import shlex

from click.testing import CliRunner

from planner.cli import cli
from tests.support.needs import ROOT


def test_getting_started_prints_what_it_shows(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs" / "getting-started.md").read_text()
    examples = re.findall(r"^\$ planner (.*)\n((?:[^$`].*\n)*)", page, re.MULTILINE)
    assert len(examples) > 5
    for line, shown in examples:
        result = CliRunner().invoke(cli, shlex.split(line))
        assert result.exit_code == 0, result.output
        printed = [row.split() for row in result.output.splitlines()]
        assert [row for row in shown.splitlines() if row.split() not in printed] == []


def test_every_link_leads_somewhere_and_the_readme_lists_every_page():
    pages = list((ROOT / "docs").glob("*.md"))
    for page in [ROOT / "README.md", *pages]:
        links = re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text())
        assert [link for link in links if not (page.parent / link).exists()] == [], page.name
    assert [page.name for page in pages if f"docs/{page.name}" not in (ROOT / "README.md").read_text()] == []
