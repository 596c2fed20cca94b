"""Writes each routine's .m file from the catalogue. Run `python -m naglike.octave.functions`."""

import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..catalogue import TOOLBOX, Argument, Row, ToolboxList
from ..catalogue.rows import listed

FOLDER = Path(__file__).with_name("m")
WIDTH = 98  # of a comment's text


def files() -> dict[Path, str]:
    return {FOLDER / f"{name}.m": source(name, row) for name, row in TOOLBOX.items()}


def source(name: str, row: Row) -> str:
    if row.in_matlab:
        opening = f"{results(row.toolbox.outputs)} = {name}({listed(row.toolbox.inputs)})"
    else:
        opening = f"varargout = {name}(varargin)"
    comments = "\n\n".join(paragraphs(name, row)).splitlines()
    lines = textwrap.wrap(f"function {opening}", WIDTH - 4, subsequent_indent="    ")
    help_text = [f"% {line}".rstrip() for line in comments]
    return "\n".join([" ...\n".join(lines), *help_text, *body(row), "end", ""])


def body(row: Row) -> Iterator[str]:
    if row.in_matlab:
        yield f"  {row.in_matlab}"
        return
    runner = "solve" if row.callbacks else "set_option" if row.sets_option else "call"
    yield f"  varargout = {runner}('{row.name}', varargin);"
    if extra := row.toolbox.extra:
        places = ", ".join(str(row.toolbox.outputs.index(output) + 1) for output in extra)
        yield f"  if nargout < {len(row.toolbox.outputs)}\n    varargout([{places}]) = [];\n  end"


def paragraphs(name: str, row: Row) -> Iterator[str]:
    summary, *details = row.help.strip().split("\n\n")
    lists = row.toolbox
    yield f"{name.upper()}  {summary}"
    usages = dict.fromkeys([tuple(lists.usual_outputs), lists.outputs])
    yield "\n".join(usage(name, lists._replace(outputs=outputs)) for outputs in usages)
    if name != row.name:
        yield f"This is the long name of {row.name}, whose help has the details."
        yield f"See also {row.name}."
        return
    if lists.optional:
        yield f"Optional 'name', value pairs: {listed(lists.optional)}."
    forms = {callback: usage(callback, form.toolbox) for callback, form in row.callbacks.items()}
    for text in details:
        is_laid_out = text.startswith(("{", " "))
        yield text.format_map(forms) if is_laid_out else textwrap.fill(text, WIDTH)


def usage(name: str, lists: ToolboxList) -> str:
    left, right = f"{results(lists.outputs)} =", f"{name}({listed(lists.inputs)})"
    if len(line := f"  {left} {right}") <= WIDTH:
        return line
    lines = [
        *textwrap.wrap(left, WIDTH - 4, initial_indent="  ", subsequent_indent="   "),
        *textwrap.wrap(right, WIDTH - 4, initial_indent=" " * 4, subsequent_indent=" " * 8),
    ]
    return " ...\n".join(lines)


def results(outputs: Sequence[Argument]) -> str:
    return f"[{listed(outputs)}]" if len(outputs) > 1 else listed(outputs)


if __name__ == "__main__":
    for path, text in files().items():
        path.write_text(text, newline="\n")
