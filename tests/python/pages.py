"""Reads the pages of the manual: their blocks, the examples in those, their links and anchors."""
import re
import textwrap
from dataclasses import dataclass

BLOCK = re.compile(r"^(?P<indent> *)```(?P<language>\w*)\n(?P<fenced>(?:.*\n)*?)(?P=indent)```$"
                   r"|(?<=\n\n)(?P<indented> {4}.*\n(?:\n* {4}.*\n)*)", re.MULTILINE)
EXCUSE = re.compile(r"# Not tested: \w+( \S+){2,}")
FILE_NAME = re.compile(r"(?:#|/\*) ([\w-]+\.\w+)(?: \*/)?\n")
PROMPT = re.compile(r"\w+> ")


@dataclass
class Block:
    line: int
    language: str
    text: str


@dataclass
class Example:
    """Commands for bash, and what the page shows them to print, if it does."""

    line: int
    commands: str
    shown: str | None = None


def blocks_of(page):
    return [Block(page.count("\n", 0, found.start()) + 1, found["language"] or "",
                  textwrap.dedent(found["fenced"] or found["indented"] or ""))
            for found in BLOCK.finditer(page)]


def given(command, text):
    return f"{command} <<'END_OF_EXAMPLE'\n{text}END_OF_EXAMPLE"


def transcript(block):
    """Each command follows a '$', or the prompt of `pathdex shell`, and its output follows it."""
    for found in re.finditer(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block.text, re.MULTILINE):
        commands, shown = found.groups()
        if commands.startswith("pathdex shell") and PROMPT.match(shown):
            lines = shown.splitlines(keepends=True)
            typed = [PROMPT.sub("", line, count=1) for line in lines if PROMPT.match(line)]
            commands = given(commands, "mode table\n" + "".join(typed))
            shown = "".join(line for line in lines if not PROMPT.match(line))
        yield Example(block.line + block.text.count("\n", 0, found.start()) + 1, commands, shown)


def examples_of(blocks):
    """The examples in order, and the blocks that are neither run nor excused."""
    examples, left = [], []
    for place, block in enumerate(blocks):
        name = FILE_NAME.match(block.text)
        if EXCUSE.match(block.text):
            continue
        if block.text.startswith("$ "):
            examples += transcript(block)
        elif name and any(name[1] in later.text for later in blocks[place + 1:]):
            examples.append(Example(block.line, given(f"cat >{name[1]}", block.text)))
        elif block.language == "sh":
            examples.append(Example(block.line, block.text))
        elif block.language == "python":
            examples.append(Example(block.line, given('"$PYTHON" -B -', block.text), ""))
        elif block.language == "text" and place > 0 and blocks[place - 1].language == "python":
            examples[-1].shown = block.text
        else:
            left.append(block)
    return examples, left


def agrees(shown, printed):
    """Runs of blanks are alike, and so are times in ms. '...' stands for anything."""
    def plain(text):
        text = re.sub(r"\d+\.\d+ ms", "0 ms", text)
        return "".join(" ".join(line.split()) + "\n" for line in text.splitlines())

    pattern = ".*".join(map(re.escape, plain(shown).split("...")))
    return re.fullmatch(pattern, plain(printed), re.DOTALL) is not None


def links_of(page):
    return re.findall(r"\]\(([^)\s]+)\)", re.sub(r"`[^`]*`", "", BLOCK.sub("", page)))


def anchors_of(page):
    """As GitHub makes them."""
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", BLOCK.sub("", page), re.MULTILINE)}
