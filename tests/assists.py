"""Runs code actions on marked C3: ‸ is the cursor, and «...» the selection."""

import textwrap

from markers import load

from c3ls.ide.actions import Effort, list_assists
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.diagnostics.file import file_problems
from c3ls.jobs import finish
from c3ls.text.edits import apply_edits
from c3ls.text.problem import Severity


def listed_at(marked, *version, kinds=None, effort=Effort.COMPLETE):
    fixture = load(marked, *version)
    path, start, end = fixture.spans[0] if fixture.spans else (fixture.file.path, fixture.cursor, fixture.cursor)
    fixture.file = fixture.program.files[path]
    return fixture, finish(list_assists(AssistContext(fixture.program, fixture.file, start, end), kinds, effort))


def titles(marked, *version, kinds=None):
    """Of the actions that are enabled."""
    return [each.assist.title for each in listed_at(marked, *version, kinds=kinds)[1] if not each.disabled]


def _find(listed, title):
    found = [each for each in listed if title in each.assist.title]
    assert len(found) == 1, [each.assist.title for each in listed]
    return found[0]


def reason(marked, title, *version):
    """Why the action is disabled."""
    return _find(listed_at(marked, *version)[1], title).disabled


def applied(marked, title, *version, kinds=None):
    """The new text of the user's files, in which the fixed diagnostic is gone and no error is left."""
    fixture, listed = listed_at(marked, *version, kinds=kinds)
    assist, change, disabled = _find(listed, title)
    assert not disabled, disabled
    program, file = fixture.program, fixture.file
    before = finish(file_problems(program, file))
    for edited, edits in change.edits.items():
        program.apply(edited, edited.update(apply_edits(edited.text, edits)))
    files = dict.fromkeys([file, *change.edits])
    after = [each for edited in files for each in finish(file_problems(program, edited))]
    assert [each.message for each in after if each.severity is Severity.ERROR] == [], file.text.decode()
    if assist.problem is not None:
        code = assist.problem.code
        assert sum(each.code == code for each in after) < sum(each.code == code for each in before)
    return "".join(each.text.decode() for each in files)


def check(title, before, after, *version):
    assert applied(before, title, *version) == textwrap.dedent(after)
