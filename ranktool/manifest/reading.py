"""The options of a stored run. A manifest is data: it can name only our commands and their options."""

from ranktool.commands.catalogue import COMMANDS
from ranktool.errors import InputError
from ranktool.messages.wording import examples, quoted
from ranktool.options.declaration import declared_options, names_in
from ranktool.options.running import PlaceOptions, SeedOptions
from ranktool.read import paths_of
from ranktool.read.saved import MANIFEST_REMEDY, Saved
from ranktool.write.folder import is_output_name


def stored_options(saved: Saved, place: PlaceOptions) -> SeedOptions:
    """`place` says where to run, since a manifest's own scheduler is not to be trusted."""
    record, command = saved.record, saved.command
    if command not in COMMANDS:
        raise InputError(f"ranktool has no analysis {quoted(command)}. {MANIFEST_REMEDY}")
    if held := record.get("in_memory"):
        raise InputError(
            f"this run cannot be repeated, as it took {examples(held)} from Python's memory. Run "
            "your script again, or give it files and the names of rankers."
        )
    group = COMMANDS[command].options
    # What followed the data then must follow them now: the data may have changed.
    given = record["options"].keys() - {*record["automatic"], "plot_format"}
    if unknown := given - names_in(group):
        raise InputError(f"{command} has no option {examples(sorted(unknown))}. Upgrade ranktool.")
    values = {name: record["options"][name] for name in given}
    values |= {name: getattr(place, name) for name in names_in(PlaceOptions) & names_in(group)}
    options = group(**values)
    files = (getattr(options, one.name) for one in declared_options(group) if one.file)
    named = {*record["arguments"], *(path for file in files for path in paths_of(file) or ())}
    if unlisted := named - {source["path"] for source in record["inputs"]}:
        raise InputError(
            f"its inputs do not list {examples(sorted(unlisted))}. Run the command anew."
        )
    if strangers := [name for name in saved.outputs if not is_output_name(command, name)]:
        raise InputError(f"{command} writes no {examples(strangers)}. Run it anew.")
    return options
