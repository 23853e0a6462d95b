"""Gathers the findings that `c3ls check` prints."""

from collections.abc import Callable, Mapping
from functools import partial

from c3ls.batch.snapshot import LastCheck
from c3ls.commands.progress import ProgressLine
from c3ls.commands.reports import Entry, Place
from c3ls.index.source import SourceFile
from c3ls.jobs import finish, loading
from c3ls.project.build import Build
from c3ls.project.compiler.output import CompilerFailure, Verdict, verdicts
from c3ls.project.compiler.reconcile import Withdrawals, merge, related_lines, softened
from c3ls.project.compiler.runner import Run, invocation_for
from c3ls.project.config.project_file import Config
from c3ls.project.workspace import Workspace
from c3ls.semantics.program import Program
from c3ls.text.lines import LineIndex
from c3ls.text.problem import Problem, Severity, not_checked


def config_entries(config: Config) -> list[Entry]:
    lines = LineIndex(config.text)
    problems = sorted(config.problems, key=lambda problem: problem.start)
    return [Entry(Place(config.path, lines, each.start, each.end), each, []) for each in problems]


class Checker:
    def __init__(
        self,
        workspace: Workspace,
        progress: ProgressLine,
        say: Callable[[str], None],
        *,
        with_compiler: bool,
        with_hints: bool,
    ) -> None:
        workspace.on_progress = partial(progress.report, "Indexing")
        self._progress = progress
        self._with_hints = with_hints
        self._workspace = workspace
        self._with_compiler = with_compiler
        self._verdicts: dict[str, Verdict | None] = {}
        self._withdrawals = Withdrawals(lambda message: say(f"note: {message}"))
        self.configs: dict[str, Config] = {}  # that the files rest on
        self.has_failed = False

    def entries(self, paths: list[str]) -> list[Entry]:
        found: dict[str, list[Entry]] = {}
        by_build: dict[Build, list[str]] = {}
        for path in paths:
            if config := finish(self._workspace.config(path)):
                self.configs[path] = config
                found[path] = config_entries(config)
            else:
                by_build.setdefault(finish(self._workspace.build_for(path)), []).append(path)
        for build, listed in by_build.items():
            # A file that its build does not list joins the program only while it is asked for.
            groups = [
                [each for each in listed if each in build.files],
                *([each] for each in listed if each not in build.files),
            ]
            for group in filter(None, groups):
                found |= self._check(build, group)
        return [entry for path in paths for entry in found[path]]

    def _check(self, build: Build, paths: list[str]) -> dict[str, list[Entry]]:
        workspace = self._workspace
        self.configs |= {config.path: config for config in workspace.configs_of([build])}
        last_check = LastCheck(workspace, build, with_hints=self._with_hints)
        if not self._with_compiler and (snapshot := last_check.if_unchanged(paths)):
            workspace.warn_of_toolchain(build)
            texts, problems = _Texts(snapshot.texts), snapshot.problems
            if build.toolchain.may_have_unknown_rules:
                problems = {path: softened(texts.lines(path), each) for path, each in problems.items()}
            return {path: texts.entries(path, problems[path]) for path in paths}
        program, own = self._own_problems(build, paths)
        last_check.save(program, own)
        texts = _Texts({path: file.text for path, file in program.files.items()})
        found = {
            file.path: texts.entries(file.path, each) for file, each in self._reconciled(build, program, own).items()
        }
        return {path: found[path] if path in found else [self._unreadable(path)] for path in paths}

    def _own_problems(self, build: Build, paths: list[str]) -> tuple[Program, dict[SourceFile, list[Problem]]]:
        with loading():
            # On first use: a check that the last one answers needs none of the analysis.
            from c3ls.batch.checking import Batch
            from c3ls.ide.diagnostics.recorded import recorded_problems

            program = finish(self._workspace.program_of(build, paths[0]))
            batch = Batch(self._workspace, build, program)
        files = [program.files[path] for path in paths if path in program.files]
        batch.on_progress = partial(self._progress.report, "Checking")
        batch.check(files)
        found = {file: finish(recorded_problems(program, file, with_hints=self._with_hints)) for file in files}
        # Last, since the hints about unused code add the records of other files.
        batch.save()
        return program, found

    def _unreadable(self, path: str) -> Entry:
        reason = self._workspace.files.unreadable.get(path, "it cannot be read")
        return Entry(Place(path, LineIndex(b""), 0, 0), not_checked("file", reason, 0, 0, Severity.ERROR), [])

    def _reconciled(
        self, build: Build, program: Program, own: dict[SourceFile, list[Problem]]
    ) -> dict[SourceFile, list[Problem]]:
        # A file that several targets share may be right in one, and wrong in another.
        self._verdicts = {}
        given = {file: self._verdict(build, program, file) if self._with_compiler else None for file in own}
        own = {file: self._withdrawals.apply(file, own[file], None, given[file]) for file in own}
        of_compiler = {file: verdict.problems if verdict else [] for file, verdict in given.items()}
        if build.toolchain.may_have_unknown_rules:
            own = {file: softened(file.lines, own[file], of_compiler[file]) for file in own}
        explained = {line for problems in own.values() for line in related_lines(program.files, problems)}
        return {file: merge(program.files, file, own[file], of_compiler[file], explained) for file in own}

    def _verdict(self, build: Build, program: Program, file: SourceFile) -> Verdict | None:
        if file.path not in self._verdicts:
            try:
                invocation = invocation_for(build, program, file, {})
                self._verdicts = dict.fromkeys(invocation.sources) | self._verdicts
                self._verdicts |= verdicts(program, Run(invocation).result(), invocation.sources, invocation.tests)
            except CompilerFailure as failure:
                self._workspace.warn(f"c3c cannot check the code: {failure}.")
                self.has_failed = True
        return self._verdicts.setdefault(file.path)


class _Texts:
    """Indexes the lines of only those files that a finding names."""

    def __init__(self, texts: Mapping[str, bytes]) -> None:
        self._texts = texts
        self._lines: dict[str, LineIndex] = {}

    def lines(self, path: str) -> LineIndex:
        if path not in self._lines:
            self._lines[path] = LineIndex(self._texts[path])
        return self._lines[path]

    def entries(self, path: str, problems: list[Problem]) -> list[Entry]:
        return [
            Entry(
                Place(path, self.lines(path), problem.start, problem.end),
                problem,
                [
                    (Place(place.path, self.lines(place.path), *place.span), message)
                    for place, message in problem.related
                    if place.path in self._texts
                ],
            )
            for problem in problems
        ]
