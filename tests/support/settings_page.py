"""Writes docs/settings.md from the real settings: python -m tests.support.settings_page."""

import json

from rsuplan.cli.options import STUDY_OPTIONS
from rsuplan.settings.overrides import make_study
from rsuplan.settings.study import SECTIONS, Study
from tests.support.paths import ROOT

PAGE = ROOT / "docs/settings.md"

INTRODUCTION = """\
# Settings

A study is a TOML file, and `rsuplan init` writes one to start from. Every setting has a default, and an
unknown one is an error.

- An option overrides the file. `--set section.key=value` reaches any setting, and an empty value restores its
  default.
- Paths in a file are relative to that file; paths in options, to the working directory.
- Plain numbers are metres and seconds. Text such as `"1.5 km"` and `"5 min"` is understood too.
- An option that names a map, an area or a source of traffic replaces the study's other one.
"""


def table(fields, values, prefix=""):
    flags = {setting: f" (`--{flag}`)" for flag, setting, _, _ in STUDY_OPTIONS}
    lines = ["| Setting | Default | Meaning |", "|---|---|---|"]
    for name, field in fields.items():
        value = values[name]
        default = (
            ""
            if value in (None, [], {})
            else f"`{json.dumps(int(value) if isinstance(value, float) and value.is_integer() else value)}`"
        )
        lines.append(f"| `{name}`{flags.get(prefix + name, '')} | {default} | {field.description} |")
    return "\n".join(lines) + "\n"


def render():
    defaults = make_study({}, {}).model_dump(mode="json")
    parts = [
        INTRODUCTION,
        table({name: field for name, field in Study.model_fields.items() if name not in SECTIONS}, defaults),
    ]
    for name, section in SECTIONS.items():
        parts += [
            f"## [{name}]\n\n{section.__doc__}\n",
            table(section.model_fields, defaults[name], f"{name}."),
        ]
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(render(), encoding="utf-8")
