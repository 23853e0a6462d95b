"""All findings in one file."""

from c3ls.ide.jobs import Job
from c3ls.index.source import SourceFile
from c3ls.semantics.analyze import analyze
from c3ls.semantics.program import Program
from c3ls.syntax.problems import syntax_problems
from c3ls.text.problem import Problem


def file_problems(program: Program, file: SourceFile) -> Job[list[Problem]]:
    """In file offsets and in order. Items that have not changed cost almost nothing."""
    found: list[Problem] = []
    for item in file.items:
        if item.syntax_problems is None:
            item.syntax_problems = syntax_problems(item.parsed, is_interface_file=file.path.endswith(".c3i"))
            yield
        is_known = item in program.analyses
        for problem in (*item.syntax_problems, *analyze(program, item).problems):
            found.append(problem.shifted(item.start))
        if not is_known:
            yield
    return sorted(found, key=lambda problem: problem.start)
