"""The manual's pages link to each other, and cover every table."""

import re
from pathlib import Path

from burdenflow.schema.layouts import LAYOUTS

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", ROOT / "config/README.md", *(ROOT / "docs").glob("*.md")]


def test_links_to_a_section_lead_to_its_heading():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}

    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([\w./-]*)#([^)]+)\)", page.read_text(encoding="utf-8")):
            assert anchor in anchors(page.parent / target if target else page), f"{page.name}: {target}#{anchor}"


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text(encoding="utf-8").partition("## Manual")[2]
    assert [page.name for page in (ROOT / "docs").glob("*.md") if f"(docs/{page.name})" not in readme] == []


def test_every_table_and_value_column_is_described():
    page = (ROOT / "docs/outputs.md").read_text(encoding="utf-8")
    wanted = {f"{name}.csv" for name in LAYOUTS}
    wanted |= {f"`{column}`" for layout in LAYOUTS.values() for column in layout.values.split()}
    assert sorted(each for each in wanted if each not in page) == []
