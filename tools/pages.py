"""Markdown tables, and the generated parts of the pages in docs/."""

from collections.abc import Iterable, Sequence

END = "<!-- end of generated part -->\n"


def table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    """Return a Markdown table whose first column is aligned left, and the others right."""
    lines = [header, ["---", *["--:"] * (len(header) - 1)], *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def with_generated(page: str, part: str, text: str) -> str:
    """Return the page with `text` in place of its generated part of that name."""
    start = f"<!-- generated: {part} -->\n"
    before, rest = page.split(start)
    return f"{before}{start}\n{text.strip()}\n\n{END}{rest.split(END, 1)[1]}"
