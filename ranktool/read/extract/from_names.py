"""Lists that are given as names in order."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ranktool.errors import InputError
from ranktool.options.reading import InputOptions
from ranktool.rankings import Floats
from ranktool.read.extract.duplicates import settle_duplicates
from ranktool.read.extract.listing import Listing, Named, in_order, make_set
from ranktool.read.extract.row_lists import selected
from ranktool.read.extract.vocabulary import Vocabulary
from ranktool.read.formats.document import Orders
from ranktool.read.remarks import Remarks


@dataclass
class NameLists:
    """Makes the lists of one file."""

    label: str
    options: InputOptions
    vocabulary: Vocabulary
    remarks: Remarks

    def stated(self, content: Orders) -> Named:
        if content.universe:
            if len(set(self.vocabulary.encode(content.universe).tolist())) < len(content.universe):
                raise InputError(
                    f"{self.label}: two alternatives have the same name. Rename one of them."
                )
            self.vocabulary.is_whole = True
        orders = content.orders
        if not content.universe:  # voters have no names to choose by
            orders = [
                orders[j]
                for j in selected(self.label, [order.names[0] for order in orders], self.options)
            ]
        named: Named = []
        for order in filter(lambda order: order.names, orders):
            listing = self.listing(order.names[0], order.items, order.places, lambda _: "its line")
            listing.labels = {"category_column": order.category}
            named += [(name, listing) for name in order.names]
        return named

    def listing(
        self,
        name: str,
        items: list[str],
        places: list[int] | Floats | None,
        locate: Callable[[int], str],
    ) -> Listing:
        listing = in_order(name, self.label, self.vocabulary.encode(items), places)
        if self.options.layout == "sets":
            make_set(listing, np.ones(len(items), bool))
        settle_duplicates(listing, self.vocabulary.names, locate, self.options, self.remarks)
        return listing
