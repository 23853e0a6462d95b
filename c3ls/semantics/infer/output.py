"""Where a walk's names and findings go."""

from __future__ import annotations

from c3ls.index.source import Symbol
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.model.analysis import NameKind, Reference, Role, Unresolved
from c3ls.semantics.model.expansions import Watch
from c3ls.semantics.model.facts import Checking, Facts
from c3ls.semantics.model.findings import Finding
from c3ls.semantics.model.types import UNKNOWN, Bindings, Type, types_within
from c3ls.semantics.model.values import NOTHING, Value
from c3ls.text.codes import Code


class LazyUse:
    """An expansion evaluates an argument that its caller has to check."""

    __slots__ = ("checking", "index", "wanted")

    def __init__(self, index: int, checking: Checking, wanted: Type) -> None:
        self.index = index
        self.checking = checking
        self.wanted = wanted


class Output:
    """With an `analysis` it records every name. Without, it keeps only what the caller of an expansion needs."""

    __slots__ = (
        "analysis",
        "assigns_constant",
        "checking",
        "doubts",
        "errors",
        "facts",
        "findings",
        "instances",
        "lazy_uses",
        "member_names",
        "probed",
        "watch",
    )

    def __init__(self, analysis: Analysis | None, facts: Facts | None, checking: Checking) -> None:
        self.analysis = analysis
        self.facts = facts
        self.checking = checking
        self.watch: Watch | None = None
        self.findings: list[Finding] = []
        self.lazy_uses: list[LazyUse] = []
        self.instances: list[tuple[ast.Node, Symbol, Bindings]] = []  # of generics, in code that is surely compiled
        self.member_names: list[LazyUse] = []  # the lazy arguments that stand after a dot
        self.probed: set[str] = set()  # names whose existence the code tests for
        self.assigns_constant = False  # through a lazy argument or `$eval`
        # The errors found, and the checks left undecided. `$defined` compares both before and after its operand.
        self.errors = 0
        self.doubts = 0

    def at(self, checking: Checking, node: ast.Node) -> Lowered:
        """Enter it to walk a node with the level of checking lowered to `checking`."""
        if self.facts is not None and checking < self.checking:
            self.facts.regions.append((node.start, node.end, checking))
        return Lowered(self, checking)

    def report(self, code: Code, message: str, node: ast.Node) -> Finding:
        """Notes that the compiler would refuse this, if it came to check it."""
        self.errors += 1
        finding = Finding(code, message, node, self.checking)
        if self.checking is not Checking.PROBE:
            self.findings.append(finding)
        return finding

    def fail(self, code: Code, message: str, node: ast.Node) -> Value:
        """Reports, and gives the value that causes no further findings."""
        self.report(code, message, node)
        return NOTHING

    def judge(self, verdict: bool | None) -> bool:
        """Whether the verdict is certainly false. An undecided one counts as a doubt."""
        if verdict is None:
            self.doubts += 1
        return verdict is False

    def record(
        self, node: ast.Name, symbol: Symbol, type_: Type, bindings: Bindings = (), variants: tuple[Symbol, ...] = ()
    ) -> None:
        if self.analysis is not None and node.text:
            start = node.name_end - len(node.text)
            reference = Reference(start, node.name_end, symbol, Role.READ, type_, bindings, variants)
            self.analysis.references[start] = reference
        elif self.watch is not None and node.name_start == self.watch.offset:
            self.watch.symbols.append(symbol)

    def record_layout(self, type_: Type) -> None:
        if self.analysis is not None:
            self.analysis.laid_out.update(types_within(type_))

    def record_write(self, node: ast.Name) -> None:
        if self.analysis is not None and (reference := self.analysis.references.get(node.name_start)) is not None:
            reference.role = Role.WRITE

    def record_declaration(self, symbol: Symbol, type_: Type = UNKNOWN) -> None:
        if self.analysis is not None and symbol.name:
            end = symbol.start + len(symbol.name)
            self.analysis.references[symbol.start] = Reference(symbol.start, end, symbol, Role.DECLARATION, type_)

    def record_unresolved(self, node: ast.Name, kind: NameKind) -> Unresolved:
        """The caller fills in what was in reach."""
        unresolved = Unresolved(node.name_start, node.name_end, kind, node.module)
        if self.analysis is not None:
            self.analysis.unresolved.append(unresolved)
        return unresolved


class Lowered:
    __slots__ = ("_before", "_checking", "_output")

    def __init__(self, output: Output, checking: Checking) -> None:
        self._output = output
        self._checking = checking
        self._before = output.checking

    def __enter__(self) -> None:
        self._output.checking = min(self._before, self._checking)

    def __exit__(self, *error: object) -> None:
        self._output.checking = self._before


class Held:
    """What a lazy argument gave rise to, kept back until it is known whether the macro evaluates it."""

    __slots__ = ("_doubts", "_errors", "_output", "findings", "has_doubt", "has_error", "lazy_uses")

    def __init__(self, output: Output) -> None:
        self._output = output
        self._errors, self._doubts = output.errors, output.doubts
        self.findings, self.lazy_uses = output.findings, output.lazy_uses
        self.has_error = self.has_doubt = False

    def __enter__(self) -> Held:
        self._output.findings, self._output.lazy_uses = [], []
        return self

    def __exit__(self, *error: object) -> None:
        output = self._output
        self.has_error, self.has_doubt = output.errors > self._errors, output.doubts > self._doubts
        output.errors, output.doubts = self._errors, self._doubts
        output.findings, self.findings = self.findings, output.findings
        output.lazy_uses, self.lazy_uses = self.lazy_uses, output.lazy_uses

    def release(self, checking: Checking, counts: bool = True) -> None:
        """Without `counts`, it has no bearing on whether the code around it compiles."""
        output = self._output
        for finding in self.findings if checking is not Checking.PROBE else ():
            finding.checking = min(finding.checking, checking)
            output.findings.append(finding)
        for use in self.lazy_uses:
            output.lazy_uses.append(LazyUse(use.index, min(use.checking, checking), use.wanted))
        if not counts:
            return
        if checking is Checking.LIVE:
            output.errors += self.has_error
        if checking is not Checking.PROBE:
            output.doubts += self.has_doubt or (self.has_error and checking is not Checking.LIVE)


class Unrecorded:
    """Enter it to walk code whose names are not, or not again, to be recorded. Findings still count."""

    __slots__ = ("_analysis", "_facts", "_output")

    def __init__(self, output: Output) -> None:
        self._output = output
        self._analysis, self._facts = output.analysis, output.facts

    def __enter__(self) -> None:
        self._output.analysis = self._output.facts = None

    def __exit__(self, *error: object) -> None:
        self._output.analysis, self._output.facts = self._analysis, self._facts
