"""The page of a diagnostic code, for `c3ls explain`, the docs and the link on a diagnostic."""

from c3ls.lints.levels import GROUPS, OFF_BY_DEFAULT, has_level
from c3ls.text.code_examples import EXAMPLES
from c3ls.text.codes import Code


def explain(code: Code) -> str:
    """In Markdown."""
    parts = [f"# {code}", describe(code)]
    if has_level(code):
        groups = " and ".join(f"`{name}`" for name, codes in GROUPS.items() if code in codes)
        level = "off" if code in OFF_BY_DEFAULT else f"a {code.severity.name.lower()}"
        parts.append(f"It is {level} by default" + (f", and belongs to {groups}." if groups else "."))
        parts[-1] += f'\nTo change that, put `{{ "lints": {{ "levels": {{ "{code}": "error" }} }} }}` in `c3lsp.json`.'
        if code is not Code.UNUSED_IGNORE:
            parts[-1] += f"\nTo silence it in one place, write `// c3ls: ignore[{code}]` on the line, or above it."
    return "\n\n".join(parts) + "\n"


def describe(code: Code) -> str:
    if code in GROUPS["lints"]:
        # On first use, since it brings in the whole analysis.
        from c3ls.lints.registry import LINTS

        for lint in LINTS:
            if lint.code is code:
                return lint.explanation.markdown.rstrip()
    return f"{code.meaning}." + (f"\n\n```c3\n{EXAMPLES[code]}\n```" if code in EXAMPLES else "")
