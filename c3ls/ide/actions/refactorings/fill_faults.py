"""Gives a switch on a caught fault a case for each fault that can get there."""

from collections.abc import Iterator

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.cases import add_cases, switch_at
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.view import child
from c3ls.ide.common.functions import faults_of_switch
from c3ls.ide.common.imports import route_to


def fill_faults(context: AssistContext) -> Iterator[Assist]:
    view = context.view
    statement = switch_at(context) if view.analysis.switches else None
    if statement is None:
        return
    body = child(statement, "body")
    faults = faults_of_switch(view.item, view.analysis, body).symbols
    covered = {fault for each in view.analysis.switches if each.start == body.start_byte for fault in each.covered}
    # A private fault of another module can only be left to `default`.
    lacking = [e for e in faults if e not in covered and route_to(view.db, view.section, e.parent or e) is not None]

    def build() -> SourceChange:
        speller = Speller(view)
        return speller.add_imports(context.change(add_cases(view, statement, list(map(speller.fault, lacking)))))

    if lacking:
        title = f"Add cases for {len(lacking)} faults" if len(lacking) > 1 else f"Add a case for '{lacking[0].name}'"
        yield Assist(title, AssistKind.REWRITE, build)
