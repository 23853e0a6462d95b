"""Writes small C3 0.8 programs from a seed, full of what a refactoring can get wrong. Each prints what it does."""

import random
import re
from dataclasses import dataclass, field, replace

HEAD = """module sample;

extern fn int printf(char* format, ...);

faultdef ODD, LARGE;
struct Box { int* item; int count; }
int total = 1;
int spare = 2;
"""
# A program gets those that it names. Each may name the ones above it.
HELPERS = {
    "note": 'fn int note(int n) { printf("%d ", n); return n; }',
    "tick": "fn int tick() => ++total;",
    "peek": "fn int peek(int* at) => *at;",
    "bump": "fn int bump(int* at) => ++*at;",
    "larger": "fn int larger(int a, int b) => a > b ? a : b;",
    "minus": "fn int minus(int a, int b) => b - a;",
    "first": "fn int first(int kept, int unused) => kept;",
    "stamp": "fn int stamp(int base, int at = tick()) => base * 10 + at;",
    "halve": "fn int? halve(int n) => n & 1 ? ODD~ : n / 2;",
    "wipe": "fn int wipe(int... all) { all[0] = all[1] + 1; return all[0]; }",
    "poke": "fn int poke(args...) => ++*(int*)args[0].ptr;",
    "where": "fn int where(String name = $$FUNC) => (int)name.len;",
    "lose": "fn int lose(int[2] both) { both[0] = 0; return both[1]; }",
    "pair": "fn int pair(Box copy, int extra) => copy.count * 3 + extra;",
    "apply": "alias Step = fn int(int);\nfn int apply(Step step, int n) => step(n);",
    "@swap": "macro void @swap(#a, #b) { var old = #a; #a = #b; #b = old; }",
    "@twice": "macro @twice(#value) => #value + #value;",
    "@skip": "macro int @skip(#value) => 3;",
    "@step": "macro int @step(#place) => ++#place;",
    "@size": "macro int @size(#code) => (int)$stringify(#code).len;",
    "here": "macro int here() => (int)$$FUNC.len;",
    "square": "macro square(value) => value * value;",
    "serial": "macro int serial()\n{\n\tstatic int calls;\n\tcalls++;\n\treturn calls;\n}",
    "add_all": "macro int add_all(...)\n{\n\tint sum;\n\t$for var $i = 0; $i < $vaarg.len; $i++:\n"
    "\t\tsum += $vaarg[$i];\n\t$endfor\n\treturn sum;\n}",
    "@each": "macro void @each(int rounds; @body(int i))\n{\n\tdefer total += 2;\n"
    "\tfor (int i = 0; i < rounds; i++) @body(i);\n}",
    "refill": "fn int refill(Box* box) { Box fresh = { &spare, 7 }; @swap(*box, fresh); return 1; }",
    "aim": "fn int aim(Box* box) { *(box) = { &total, box.count }; return 2; }",
    "grow": "fn int Box.grow(&self) => ++self.count;",
    "look": "fn int Box.look(self) => *self.item + self.count;",
}


@dataclass
class Scope:
    names: dict[str, list[str]] = field(default_factory=dict)  # the variables, by their type
    jumps: tuple[str, ...] = ()
    may_fail: bool = True
    depth: int = 0

    def inner(self, *jumps, **changes):
        names = {type_: list(listed) for type_, listed in self.names.items()}
        return replace(self, **{"names": names, "jumps": self.jumps + jumps, "depth": self.depth + 1} | changes)


class Generator:
    """A form is C3 with holes such as `<int>`. It is picked only where each of its holes can be filled."""

    VALUES = (
        *["<place>", "<int> + <int>", "(<int> - <int>) * 2", "note(<int>)"] * 3,
        *["(<int> > <int> ? <int> : <int>)", "(int)(<test> && <test>)", "(<place> += <int>)", "(<place>)++"],
        *["tick()", "peek(<address>)", "bump(<address>)", "larger(<int>, <int>)", "minus(<int>, <int>)"],
        *["first(<int>, <int>)", "stamp(<int>)", "wipe(...<int[2]>)", "poke(<place>)", "lose(<int[2]>)"],
        *["where()", "here()", "serial()", "square(<int>)", "add_all(<int>, <int>)", "@size(<int>)"],
        *["@twice(<int>)", "@skip(<int>)", "@step(<place>)", "(<maybe> ?? <int>)", "(<maybe>)<!>"],
        *["refill(<box>)", "aim(<box>)", "<Box>.grow()", "<Box*>.grow()", "<Box>.look()", "<Box*>.look()"],
        *["pair(<Box>, <int>)", "pair(*<Box*>, <int>)", "pair(*<Box*>, <Box*>.grow())", "<int[2]>[(<int>) & 1]"],
        "apply(fn int(int k) { int m = k + total; tick(); return m * 2; }, <int>)",
    )
    PLACES = (
        *["<variable>"] * 6,
        *["total", "*<int*>", "<int[2]>[0]", "<int[2]>[<variable> & 1]", "<int[]>[1]"],
        *["<Box>.count", "<Box*>.count", "*<Box>.item", "*<Box*>.item"],
    )
    FILLINGS = {  # noqa: RUF012
        "place": PLACES,
        "test": ("<int> > 3", "(<int>) & 1 == 0", "<variable> < <variable>", "<variable> != 2"),
        "address": ("&<variable>", "&total", "<int*>", "&<int[2]>[1]", "<Box*>.item"),
        "box": ("&<Box>", "<Box*>"),
        "maybe": ("halve(<int>)", "<int?>", "<int?> + <int>"),
    }
    DECLARATIONS = (
        *[("variable", "<int>")] * 6,
        *[("int*", "<address>"), ("int*", "<Box*>.item"), ("int[2]", "{ <int>, <int> }"), ("int[2]", "<int[2]>")],
        *[("int[]", "<int[2]>[..]"), ("int?", "<maybe>"), ("Box", "{ &spare, <int> }"), ("Box", "*<Box*>")],
        ("Box*", "<box>"),
    )
    SIMPLE = (
        *["<place> = <int>;", "<place> += <int>;", "note(<int>);", "note(<variable>);"] * 2,
        *["<variable>++;", "@swap(<variable>, <place>);", "<Box*>.item = &total;", "wipe(...<int[2]>);"],
        *["poke(<variable>);", "refill(<box>);", "bump(<address>);", "<int[2]> = { <int>, 4 };"],
    )

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.count = 0

    def program(self):
        scope = Scope({"variable": ["n"], "Box*": ["box"]}, ("return <int>;", "return LARGE~;", "return <maybe>;"))
        body = self.statements(scope, 9) + [f"note({each});" for each in scope.names["variable"][-3:]]
        work = ["fn int? work(int n, Box* box)", *braces([*body, self.fill("return <int>;", scope)])]
        calls = (
            'for (int n = 0; n < 6; n++) printf("= %d %d %d\\n", work(n, &box) ?? -1, total, *box.item + box.count);'
        )
        text = "\n".join([*work, "", "fn void run()", *braces(["Box box = { &total, 0 };", calls])]) + "\n"
        for name, helper in reversed(HELPERS.items()):
            if re.search(rf"(?<!\w){name}\(", text):
                text = f"{helper}\n\n{text}"
        return f"{HEAD}\n{text}"

    def fill(self, form, scope, depth=0):
        return re.sub(r"<([\w*?!\[\]]+)>", lambda hole: self.hole(hole[1], scope, depth), form)

    def hole(self, name, scope, depth):
        if name == "!":
            return "!"
        if name == "int":
            if depth >= 2 or self.random.random() < 0.2 + 0.3 * depth:
                return self.fill(self.random.choice(["<variable>"] * 3 + [str(self.random.randint(1, 9))]), scope)
            return self.fill(self.pick(self.VALUES, scope), scope, depth + 1)
        if name in self.FILLINGS:
            return self.fill(self.pick(self.FILLINGS[name], scope), scope, depth)
        # The latest names are the likeliest, so that a value is often used soon after it is made.
        return self.random.choice(scope.names[name] + scope.names[name][-1:] * 2)

    def pick(self, forms, scope, key=lambda form: form):
        known = {"int", *self.FILLINGS, *scope.names, *(["!"] if scope.may_fail else [])}
        return self.random.choice([each for each in forms if set(re.findall(r"<(\S+?)>", key(each))) <= known])

    def declare(self, scope, type_):
        self.count += 1
        scope.names.setdefault(type_, []).append(f"v{self.count}")
        return f"v{self.count}"

    def statements(self, scope, count):
        return [line for _ in range(count) for line in self.statement(scope)]

    def block(self, scope):
        return braces(self.statements(scope, self.random.randint(1, 3)))

    def statement(self, scope):
        kinds = [self.declaration] * 5 + [self.simple] * 4 + [self.jump, self.deferral]
        nested = [self.branch, self.loop, self.loop, self.switch, self.unwrapping, self.scoped]
        return self.random.choice(kinds + (nested if scope.depth < 2 else []))(scope)

    def declaration(self, scope):
        type_, form = self.pick(self.DECLARATIONS, scope, key=lambda each: each[1])
        value = self.fill(form, scope)
        return [f"{type_.replace('variable', 'int')} {self.declare(scope, type_)} = {value};"]

    def simple(self, scope):
        return [self.fill(self.pick(self.SIMPLE, scope), scope)]

    def jump(self, scope):
        if not scope.jumps:
            return self.simple(scope)
        return [self.fill(f"if (<test>) {self.random.choice(scope.jumps + scope.jumps[3:] * 2)}", scope)]

    def deferral(self, scope):
        keyword, inner = self.random.choice(["defer", "defer", "defer try", "defer catch"]), scope.inner()
        return [f"{keyword} {self.simple(replace(inner, may_fail=False))[0]}"]

    def scoped(self, scope):
        inner = scope.inner()
        return braces(self.simple(inner) + self.deferral(inner) + self.statements(inner, 2))

    def branch(self, scope):
        return [self.fill("if (<test>)", scope), *self.block(scope.inner()), "else", *self.block(scope.inner())]

    def loop(self, scope):
        self.count += 1
        name, label = f"i{self.count}", f"LOOP{self.count}"
        heads = (
            (f"for (int {name} = 0; {name} < 2; {name}++)", "break;", "continue;"),
            (f"for {label}: (int {name} = 0; {name} < 2; {name}++)", f"break {label};", f"continue {label};"),
            (f"foreach ({name} : <int[2]>)", "break;", "continue;"),
            (f"@each(2; int {name})",),
        )
        head, *jumps = self.pick(heads, scope, key=lambda each: each[0])
        inner = scope.inner(*jumps)
        copy = f"int {self.declare(inner, 'variable')} = {name};"
        *lines, last = self.fill(head, scope), *braces([copy, *self.statements(inner, 2)])
        return [*lines, last if jumps else f"{last};"]

    def switch(self, scope):
        lines = []
        # A plain `nextcase` only goes down, so that the switch ends.
        outer = replace(scope, jumps=tuple(each for each in scope.jumps if not each.startswith("nextcase")))
        for label, jumps in (("case 0:", ["nextcase;", "nextcase default;"]), ("case 1:", []), ("default:", [])):
            inner = outer.inner("break;", *jumps, depth=2)
            lines += [label, *[f"\t{each}" for each in self.statements(inner, self.random.randint(1, 2))]]
        return [self.fill("switch (<variable> & 3)", scope), *braces(lines)]

    def unwrapping(self, scope):
        inner, value = scope.inner(), self.fill("<maybe>", scope)
        if self.random.random() < 0.5:
            # A bare name would be unwrapped after a block that always jumps.
            return [f"if (catch {value} + 1)", *self.block(inner)]
        return [f"if (try {self.declare(inner, 'variable')} = {value})", *self.block(inner)]


def braces(lines):
    return ["{", *[f"\t{each}" for each in lines], "}"]


def generate(seed):
    return Generator(seed).program()
