"""Which node, and which of its joints, a row of another table names."""

from collections.abc import Collection
from difflib import get_close_matches
from functools import cache, cached_property

import numpy as np

from weldlife.assessment.log import unknown_node
from weldlife.messages import joined, message
from weldlife.numerics import IntArray
from weldlife_workbooks.assessment.groups import Groups
from weldlife_workbooks.tables.spelling import bare_words, fold, name_key
from weldlife_workbooks.tables.table import Table


class NodeNames:
    """Names are matched whatever their case, spacing and look-alike letters."""

    def __init__(self, nodes: Groups) -> None:
        self.nodes, self.key = nodes, cache(name_key)
        self._named: dict[str, list[int]] = {}
        for node, name in enumerate(nodes.names):
            self._named.setdefault(self.key(name), []).append(node)
        self._spellings: dict[str, str] = {}
        self.joints = [
            self._spellings.setdefault(self.key(name), name) for name in nodes.table.names("joint")
        ]
        """Of each row of the Joints table, in the spelling that comes first."""
        self.likely = cache(self._likely)

    def joint(self, name: str) -> str:
        return self._spellings.get(self.key(name), name)

    def namesakes(self, name: str) -> list[int]:
        return self._named.get(self.key(name), [])

    def on_sheet(self, nodes: list[int], sheet: str) -> list[int]:
        return [node for node in nodes if self.key(self.nodes.sheets[node]) == self.key(sheet)]

    def tie(
        self, table: Table, may_be_blank: bool = False, may_be_unknown: bool = False
    ) -> tuple[IntArray, dict[int, list[int]]]:
        """Each row's node or −1, and for the rows without one, the nodes that they may mean."""
        joints = table.names("joint") if "joint" in table.columns else [""] * table.size
        columns = table.names("node"), table.names("sheet"), table.sheet_names
        places = list(zip(*columns, strict=True))
        number = {place: self._only(*place) for place in set(places)}
        node, meant = np.array([number[place] for place in places], np.intp), {}
        for i in np.flatnonzero(node < 0).tolist():
            name, sheet, _ = places[i]
            same = self.namesakes(name)
            if (may_be_blank and not name and not table.unreadable("node")[i]) or (
                may_be_unknown and not same
            ):
                continue
            meant[i] = same or self.likely(name, joints[i])
            if name:
                table.fail_row(
                    i, "sheet" if sheet and same else "node", self.refusal(name, meant[i])
                )
        return node, meant

    def _only(self, name: str, sheet: str, own_sheet: str) -> int:
        found = self.namesakes(name)
        if sheet or len(found) > 1:
            found = self.on_sheet(found, sheet or own_sheet)
        return found[0] if len(found) == 1 else -1

    def with_joint(self, joint: str) -> list[int]:
        return list(self._by_joint.get(self.key(joint), ()))

    def has(self, node: int, joint: str) -> bool:
        return not joint or node in self._by_joint.get(self.key(joint), ())

    @cached_property
    def _by_joint(self) -> dict[str, dict[int, None]]:
        found: dict[str, dict[int, None]] = {}
        for node, name in zip(self.nodes.index.tolist(), self.joints, strict=True):
            if name and node < self.nodes.size:
                found.setdefault(self.key(name), {})[node] = None
        return found

    def _likely(self, name: str, joint: str) -> list[int]:
        """The nodes with a like name, and those that the names of their joints point to."""
        alike = [n for near in _names_like(self.key(name), self._named) for n in self._named[near]]
        alike += self.with_joint(name)
        if alike and not any(self.has(node, joint) for node in alike):
            alike += self.with_joint(joint)
        return list(dict.fromkeys(alike))

    def refusal(self, name: str, meant: list[int]) -> str:
        """Why a name is not that of one node. `meant` are those that it may be."""
        if self.namesakes(name):
            return message(
                "inspection-which-sheet",
                'which node "{name}" is meant? It stands on: {sheets}. Name one of these '
                "in a column Node sheet",
                name=name,
                sheets=joined((self.nodes.sheets[node] for node in meant), ", "),
            )
        if not meant:
            return unknown_node(name)
        return message(
            "inspection-node-near",
            'the node "{name}" is in no Joints table: is it "{near}"?',
            name=name,
            near=self.nodes.names[meant[0]],
        )

    def first_rows(self, nodes: list[int]) -> list[int]:
        """A row of the Joints table for each of some nodes, or for every node if none is given."""
        return list((self.nodes.first[nodes] if nodes else self.nodes.first).tolist())


def _names_like(name: str, names: Collection[str]) -> list[str]:
    """The longer and shorter forms, as "У4 Кронштейн" is of "У4"; then the misspellings."""
    own = set(bare_words(name))
    if not own:
        return []
    sharing = [
        other
        for other in names
        if (words := set(bare_words(other)))
        and (own <= words or words <= own or fold(other).startswith(fold(name)))
    ]
    return sharing + get_close_matches(name, names, n=len(names) or 1)
