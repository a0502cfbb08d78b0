"""The page that has a row for each set of lists."""

from collections.abc import Mapping
from typing import Any

from ranktool.commands.report.page import filled
from ranktool.commands.shared.sets.result import SetsResult


def overview(title: str, result: SetsResult[Any], files: Mapping[str, str]) -> str:
    """`files` are the pages of the sets that have one."""
    answers = {
        name: dict(zip(one.columns["question"], one.columns["answer"], strict=True))
        for name, one in result.sets.items()
    }
    questions = list(dict.fromkeys(question for own in answers.values() for question in own))
    return filled(
        "sets.html.jinja",
        title=title,
        result=result,
        questions=questions,
        answers=answers,
        files=files,
    )
