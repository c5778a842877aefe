"""Arguments that name scenarios, and their completion in the shell."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from queuecli.errors import InputError

if TYPE_CHECKING:
    from click.shell_completion import CompletionItem

_SUFFIXES = (".yaml", ".yml")


def complete_name(ctx: click.Context, parameter: click.Parameter, typed: str) -> list[str]:
    from queuecli import bundled

    return [name for name in bundled.names(in_text=True) if name.startswith(typed)]


def complete_scenario(
    ctx: click.Context, parameter: click.Parameter, typed: str
) -> list["CompletionItem"]:
    """Bundled names once the text can only be one of them, and files otherwise."""
    from glob import escape, iglob

    from click.shell_completion import CompletionItem

    has_files = any(iglob(escape(typed) + "*"))  # noqa: PTH207 (the text may be any kind of path)
    names = [] if has_files else complete_name(ctx, parameter, typed)
    return [CompletionItem(name) for name in names] or [CompletionItem(typed, type="file")]


def scenarios_in(folder: Path) -> list[str]:
    """The scenario files under a folder, in order; hidden ones and errata are not scenarios."""
    found = sorted(
        str(path)
        for path in folder.rglob("*")
        if path.suffix.lower() in _SUFFIXES
        and not path.name.endswith(".errata.yaml")
        and not any(part.startswith(".") for part in path.relative_to(folder).parts)
    )
    if not found:
        raise InputError(f"{folder} holds no scenario; their names end in .yaml or .yml")
    return found
