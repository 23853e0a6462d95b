"""What a user does, timed: starting the editor, typing and looking things up."""

import re
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path
from urllib.parse import unquote, urlparse

from bench.client import Client, Failure, Position, Reply
from bench.project import Project, Spot, width

_ASK_AGAIN_S = 0.02
_PUSH_PATIENCE_S = 10


def first_right_answer_ms(client: Client, project: Project) -> float:
    """A wrong answer leads to the next call, and round again: some servers do not wait for their index."""
    if not project.sure_calls:
        raise Failure("the project has no call whose target is plain from the text")
    path = next(iter(project.sure_calls)).path
    client.open(path, project.sources[path].text)
    deadline = time.monotonic() + client.rules.patience_s
    while time.monotonic() < deadline:
        for call, declaration in project.sure_calls.items():
            reply = client.ask("definition", path, call.at)
            if _first_place(reply) == (declaration.path, declaration.at[0]):
                client.close(path)
                return reply.at_ms
        time.sleep(_ASK_AGAIN_S)
    raise Failure(f"no right definition of {', '.join(call.name for call in project.sure_calls)} in {path.name}")


def _first_place(reply: Reply) -> tuple[Path, int] | None:
    if not reply.result:
        return None
    place = reply.result if isinstance(reply.result, dict) else reply.result[0]
    path = Path(unquote(urlparse(place.get("targetUri") or place["uri"]).path))
    return path, (place.get("targetSelectionRange") or place["range"])["start"]["line"]


def sees_unsaved_errors(client: Client, path: Path) -> bool:
    client.replace(path, (0, 0), (0, 0), "fn )\n")
    try:
        found = client.diagnostics(path, _PUSH_PATIENCE_S).result
    except Failure:
        found = []
    client.replace(path, (0, 0), (1, 0), "")
    if found:
        client.diagnostics(path)
    return bool(found)


def keystrokes(client: Client, spot: Spot) -> Iterator[tuple[str, Position, float]]:
    """Deletes the line from the spot on and types it again. Gives what is typed so far, the cursor and the time."""
    line, column = spot.at
    client.replace(spot.path, spot.at, (line, column + width(spot.rest)), "")
    for count, letter in enumerate(spot.rest, 1):
        pressed_ms = client.now_ms()
        client.replace(spot.path, (line, column), (line, column), letter)
        column += width(letter)
        yield spot.rest[:count], (line, column), pressed_ms


def offers_name(reply: Reply, name: str) -> bool:
    items = reply.result["items"] if isinstance(reply.result, dict) else reply.result or []
    return any(name in re.findall(r"\w+", item["label"]) for item in items)


class Typist:
    """Asks for completion after each letter or dot, and for diagnostics after every other key."""

    def __init__(self, client: Client, project: Project) -> None:
        self.client = client
        self.times: dict[str, list[float]] = defaultdict(list)
        # A quick empty answer is worth nothing, so the useful ones are counted.
        self.useful: Counter[str] = Counter()
        client.open(project.typed.path, project.typed.text)
        self.gets_diagnostics = sees_unsaved_errors(client, project.typed.path)

    def retype(self, spot: Spot) -> None:
        for typed, cursor, pressed_ms in keystrokes(self.client, spot):
            if typed[-1].isalnum() or typed[-1] in "._":
                reply = self.client.ask("completion", spot.path, cursor)
                self.times["completion"].append(reply.at_ms - pressed_ms)
                self.useful["completion"] += typed == (spot.name[:-1] or spot.name) and offers_name(reply, spot.name)
            elif self.gets_diagnostics:
                self.times["diagnostics"].append(self.client.diagnostics(spot.path).at_ms - pressed_ms)

    def look_up(self, spot: Spot, features: Iterable[str] = ("hover", "definition", "references")) -> None:
        for feature in filter(self.client.can, features):
            asked_ms = self.client.now_ms()
            reply = self.client.ask(feature, spot.path, spot.at)
            self.times[feature].append(reply.at_ms - asked_ms)
            self.useful[feature] += bool(reply.result)
