"""A note or warning that a report can pass on."""

from typing import Literal, Self

# An "aside" is true, but does not change how the answer is read. "order" is about the order of
# the command's own table. The other topics are questions that a report answers by its own rule.
Topic = Literal["aside", "order", "chance", "camps", "lists"]


class Remark(str):
    """The fact, and then any advice. A report leaves out the advice, which is for one command."""

    fact: str
    topic: Topic | None

    def __new__(cls, fact: str, advice: str = "", *, topic: Topic | None = None) -> Self:
        remark = super().__new__(cls, f"{fact} {advice}" if advice else fact)
        remark.fact, remark.topic = fact, topic
        return remark


def without_advice(text: str) -> Remark:
    return Remark(text.fact, topic=text.topic) if isinstance(text, Remark) else Remark(text)
