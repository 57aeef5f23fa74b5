"""Reads pictures back: a dot plot as XML, and DOT as the SVG that Graphviz renders from it."""
import re
from xml.etree import ElementTree

from programs import Case

SVG = "{http://www.w3.org/2000/svg}"
MARKED = "#d55e00"


def texts_of(element):
    return [(text.text or "").replace("\xa0", " ") for text in element.iter(SVG + "text")]


class Rendered:
    """`nodes` maps each node's id to its group, and `edges` lists (tail, head, group)."""

    def __init__(self, svg):
        self.root = ElementTree.fromstring(svg)
        self.nodes, self.edges = {}, []
        for group in self.root.iter(SVG + "g"):
            ids = [int(id) for id in re.findall(r"\d+", group.findtext(SVG + "title") or "")]
            if group.get("class") == "node":
                self.nodes[ids[0]] = group
            elif group.get("class") == "edge":
                self.edges.append((*ids, group))

    def text(self, node):
        return [text.strip() for text in texts_of(self.nodes[node]) if text.strip()]

    def arcs(self, **style):
        """Those whose line has these attributes."""
        return {(tail, head) for tail, head, group in self.edges
                if all(group.find(SVG + "path").get(key.replace("_", "-")) == value
                       for key, value in style.items())}

    def filled(self, colour):
        return {node for node, group in self.nodes.items()
                if any(shape.get("fill") == colour for shape in group)}


class PictureCase(Case):
    def render(self, *arguments):
        """Graphviz must take the DOT without a warning."""
        ended = self.start("dot", "-Tsvg", given=self.pathdex("draw", *arguments).encode())
        complaints = [line for line in ended.stderr.decode().splitlines()
                      if line and not line.startswith("Fontconfig")]
        self.assertEqual((ended.returncode, complaints), (0, []))
        return Rendered(ended.stdout)

    def plot(self, *arguments, of="mem"):
        return ElementTree.fromstring(self.pathdex("draw", of, *arguments))
