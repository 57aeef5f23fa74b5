"""Line plots as SVG."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from xml.sax.saxutils import escape

WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM = 640, 360, 90, 150, 40, 50
COLOURS = ("#b2182b", "#2166ac", "#1b7837", "#762a83", "#8c510a")


def text(x: float, y: float, words: str, anchor: str = "middle", colour: str = "#222") -> str:
    place = f'x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}"'
    return f'<text {place} fill="{colour}">{escape(words)}</text>'


def log_plot(path: Path, title: str, x_name: str, xs: Sequence[float],
             lines: Mapping[str, Sequence[float]]) -> None:
    """The x axis is linear, and the y axis runs over whole powers of ten."""
    logs = [math.log10(y) for ys in lines.values() for y in ys]
    low, high = math.floor(min(logs)), math.floor(max(logs)) + 1

    def across(x: float) -> float:
        return LEFT + (x - xs[0]) / (xs[-1] - xs[0]) * (WIDTH - LEFT - RIGHT)

    def down(y: float) -> float:
        return TOP + (high - math.log10(y)) / (high - low) * (HEIGHT - TOP - BOTTOM)

    parts = [f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>', text(WIDTH / 2, 22, title)]
    for y in (10**power for power in range(low, high + 1)):
        parts.append(f'<path d="M{LEFT} {down(y):.0f}H{WIDTH - RIGHT}" stroke="#ddd"/>')
        parts.append(text(LEFT - 10, down(y) + 4, f"{y:,}", "end"))
    parts += [text(across(x), HEIGHT - BOTTOM + 18, f"{x:,}") for x in xs]
    parts.append(text((LEFT + WIDTH - RIGHT) / 2, HEIGHT - 10, x_name))
    for colour, (name, ys) in zip(COLOURS, lines.items()):
        points = [(round(across(x)), round(down(y))) for x, y in zip(xs, ys)]
        listed = " ".join(f"{x},{y}" for x, y in points)
        parts.append(f'<polyline points="{listed}" fill="none" stroke="{colour}"/>')
        parts += [f'<circle cx="{x}" cy="{y}" r="3" fill="{colour}"/>' for x, y in points]
        parts.append(text(points[-1][0] + 10, points[-1][1] + 4, name, "start", colour))
    head = (f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
            'font-family="sans-serif" font-size="13">')
    path.write_text("\n".join([head, *parts, "</svg>\n"]))
