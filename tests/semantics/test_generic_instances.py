"""A generic's findings follow the instances that other files spell."""

from versions import V08

from c3ls.ide.diagnostics.file import file_problems
from c3ls.ide.diagnostics.recorded import recorded_problems
from c3ls.index.source import SourceFile
from c3ls.jobs import finish
from c3ls.semantics.program import Program
from c3ls.semantics.target import Target
from c3ls.text.problem import Severity

BOX = b"module box <Type>;\nstruct Box { Type item; }\nfn int Box.size(&self) => self.item.size();\n"
USER = b"module user;\nimport box;\nstruct Pt { int x; }\n%b\nfn void run()\n{\n\t%b\n}\n"
METHOD = b"fn int Pt.size(self) => 1;"


def test_edits_elsewhere_bring_and_take_away_an_error():
    box, user = SourceFile("box.c3", BOX, V08), SourceFile("user.c3", USER % (b"", b""), V08)
    program = Program(V08, Target.named("linux-x64", frozenset()), [box, user])
    for method, statement, expected in [
        (b"", b"", []),
        (b"", b"Box{Pt} a;", ["'Pt' has no member 'size'"]),
        (METHOD, b"Box{Pt} a;", []),
        (b"", b"Box /* of */ {Pt} a;", ["'Pt' has no member 'size'"]),
        (b"", b"// Box{Pt} a;", []),
    ]:
        program.apply(user, user.update(USER % (method, statement)))
        for problems_of in (file_problems, recorded_problems):
            found = finish(problems_of(program, box))
            assert [each.message for each in found if each.severity is Severity.ERROR] == expected
