"""Places as league tables and forms write them: 1st, =2, T3, 4-5, 6+ or "Second choice"."""

import re

_ORDINALS = (
    *("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"),
    *("tenth", "eleventh", "twelfth"),
)
_ENDING = r"(?:st|nd|rd|th|º|°|\.)"
_PLACE = re.compile(
    rf"'?(?P<before>[=#>≥]|t[-=]?|no\.?|rank|choice|joint|tied?)? ?"
    rf"(?:(?P<number>\d{{1,9}})(?P<ending>{_ENDING})?|(?P<word>{'|'.join(_ORDINALS)}))"
    rf"(?: ?(?:[-–—]|to) ?(?P<last>\d{{1,9}}){_ENDING}?)? ?[=+t*]?"
    r"(?P<after> ?(?:choice|place|preference|pick))?(?P<gloss> ?\(\D*\)| [-–=] \D+)?",
    re.ASCII,
)


# What results and league tables write for an entrant that has no place.
UNPLACED = re.compile(r"(?i)nc|nr|dq|dsq|dn[fsq]|ret|wd|cut|unranked|not ranked|reporter")


def place_of(cell: str) -> int | None:
    """The first position of the place or band; None for any other cell."""
    if not (found := _PLACE.fullmatch(cell.casefold())):
        return None
    place = _ORDINALS.index(found["word"]) + 1 if found["word"] else int(found["number"])
    if place < 1 or (found["last"] and int(found["last"]) <= place):
        return None
    return place + (found["before"] == ">")


def is_ordinal(cell: str) -> bool:
    """Whether a cell can only be a place. "T2" and "18-24" could as well be names."""
    found = _PLACE.fullmatch(cell.casefold())
    return found is not None and bool(
        found["ending"]
        or found["word"]
        or found["after"]
        or found["gloss"]
        or found["before"] in ("rank", "choice", "=", "#")
    )


def names_choice(heading: str) -> bool:
    """Whether a heading can only be a place on a ballot, as "2nd" and "Second choice" are."""
    return is_ordinal(heading.replace("_", " ")) and not heading[-1].isdigit()


def may_name_choice(heading: str) -> bool:
    """Under "Choice 2" may stand the second choice, or else the rank of an item of that name."""
    return bool(re.fullmatch(r"(?i)(choice|pref(erence)?|pick|rank|place)[ _.#]*\d+", heading))


def ordinal_in(heading: str) -> int | None:
    """The place that a heading such as "Second choice" or "V2" ends with or holds."""
    found = re.findall(rf"\d{{1,9}}|\b(?:{'|'.join(_ORDINALS)})(?![a-z])", heading.casefold())
    if not found:
        return None
    return int(found[-1]) if found[-1].isdecimal() else _ORDINALS.index(found[-1]) + 1
