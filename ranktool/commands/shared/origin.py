"""How a result was made, and so how it is drawn and saved, from the shell and from Python alike."""

from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

from ranktool.commands.catalogue import COMMANDS
from ranktool.commands.shared.sets.files import figures_of, undrawn_notes
from ranktool.options.running import OutputOptions
from ranktool.result import Result
from ranktool.write import folder
from ranktool.write.images import Rendered, render, styled
from ranktool.write.manifest import Record
from ranktool.write.tsv import file_name, table_files

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True)
class Origin(Record):
    def figures(self, result: Result) -> dict[str, "Figure"]:
        with styled():
            return dict(figures_of(COMMANDS[self.command], result))

    def save(self, result: Result, output: OutputOptions) -> tuple[Result, list[str]]:
        """The result with any remarks on its saving, and the names of the files."""
        out, plots = folder.writable(output.out), self._plots(result, output)
        texts, tables = {**result.documents(), **result.exported}, table_files(self.command, result)
        images = plots.images.items()
        every = [
            *((name, [text.encode(errors="backslashreplace")]) for name, text in texts.items()),
            *((name, table.chunks()) for name, table in tables.items()),
            *((file_name(self.command, name, output.plot_format), [own]) for name, own in images),
        ]
        result = replace(
            result,
            notes=(*result.notes, *(undrawn_notes(result) if plots.images else ())),
            warnings=(*result.warnings, *plots.warnings),
        )
        manifest = partial(self.encode, result, out, output.plot_format)
        locations = ["/dev/stdin" if read.path == "-" else read.location for read in self.inputs]
        names, trouble = folder.publish(out, self.command, every, manifest, locations)
        return replace(result, warnings=(*result.warnings, *trouble)), names

    def _plots(self, result: Result, output: OutputOptions) -> Rendered:
        if output.plot_format == "none":
            return Rendered({}, [])
        if output.plot_format == "png" and result.pngs():
            return Rendered(result.pngs(), [])
        return render(lambda: figures_of(COMMANDS[self.command], result), output.plot_format)
