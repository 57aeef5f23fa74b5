"""Query trees for the paths methods, which take them as (labels, parents)."""
from typing import Optional, Sequence, Union

Text = Union[str, bytes]
Tree = tuple[Sequence[Text], Sequence[int]]  # labels in preorder, and parents with -1 for a root
ByNode = Optional[Sequence[Optional[Text]]]
# A tree, perhaps with each node's linkage to its parent, and then "terminal" or "internal".
Motif = Union[Tree, tuple[Sequence[Text], Sequence[int], ByNode],
              tuple[Sequence[Text], Sequence[int], ByNode, ByNode]]


def path(*labels: Text) -> Tree:
    """The path that goes down through these labels."""
    return list(labels), list(range(-1, len(labels) - 1))


def tree(label: Text, *children: Union[Text, Tree]) -> Tree:
    """A root above its children, each a label or a tree."""
    labels, parents = [label], [-1]
    for child in children:
        below, above = path(child) if isinstance(child, (str, bytes)) else child
        parents += [0 if parent < 0 else len(labels) + parent for parent in above]
        labels += below
    return labels, parents
