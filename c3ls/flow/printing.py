"""A graph as text, for tests and for debugging."""

from __future__ import annotations

from c3ls.flow import graph as ir
from c3ls.semantics.model.types import show_constant


def show_graph(graph: ir.Graph) -> str:
    """Blocks that only pass control on are left out, and a block that has one way in continues its predecessor."""
    labels: dict[ir.Block, int] = {}
    names: dict[ir.Variable, str] = {graph.result: "result"}
    ways_in: dict[ir.Block, int] = {graph.blocks[0]: 1}
    shown = [each for each in graph.blocks if _destination(each) is each or not each.index]
    for target in [_destination(target) for each in shown for target in each.exit.targets]:
        ways_in[target] = ways_in.get(target, 0) + 1
    runs: list[list[ir.Operation]] = []
    continued: set[ir.Block] = set()
    for block in shown:
        if block in continued:
            continue
        labels[block], run = len(labels), _operations(block)
        while isinstance(block.exit, ir.Goto) and ways_in[following := _destination(block.exit.targets[0])] == 1:
            continued.add(following)
            block = following
            run += _operations(block)
        runs.append([*run, block.exit])
    printer = _Printer(labels, names)
    return "\n".join([f"{index}: {'; '.join(map(printer.operation, run))}" for index, run in enumerate(runs)])


def _operations(block: ir.Block) -> list[ir.Operation]:
    return [each for each in block.operations if not isinstance(each, ir.Declare | ir.Release)]


def _destination(block: ir.Block) -> ir.Block:
    seen = set()
    while not _operations(block) and isinstance(block.exit, ir.Goto) and block not in seen:
        seen.add(block)
        block = block.exit.targets[0]
    return block


class _Printer:
    def __init__(self, labels: dict[ir.Block, int], names: dict[ir.Variable, str]) -> None:
        self.labels = labels
        self.names = names

    def variable(self, variable: ir.Variable) -> str:
        if variable.symbol is not None:
            return variable.symbol.name + ("?" if variable.fault_of else "")
        return self.names.setdefault(variable, f"t{len(self.names)}")

    def operand(self, operand: ir.Operand) -> str:
        if isinstance(operand, ir.Constant):
            return show_constant(operand.value.constant)
        assert isinstance(operand, ir.Place)
        text = self.variable(operand.variable)
        for step in operand.steps:
            text += {ir.StepKind.FIELD: f".{step.name}", ir.StepKind.POINTEE: ".*"}.get(step.kind, "[]")
        return text

    def operation(self, operation: ir.Operation) -> str:
        if isinstance(operation, ir.Exit):
            return self._exit(operation)
        inputs = ", ".join(map(self.operand, operation.operands()))
        if isinstance(operation, ir.Call):
            name = operation.callee.symbol.name if operation.callee else "call"
            text = f"{'enter ' if isinstance(operation, ir.Enter) else ''}{name}({inputs})"
            text += f" or {self.variable(operation.fault)}" if operation.fault else ""
        elif isinstance(operation, ir.AddressOf | ir.SliceOf):
            text = f"&{self.operand(operation.place)}"
        elif isinstance(operation, ir.Compute):
            text = f"{operation.operator}({inputs})"
        else:
            text = inputs if isinstance(operation, ir.Assign) else f"{type(operation).__name__.lower()}({inputs})"
        return text if operation.target is None else f"{self.operand(operation.target)} = {text}"

    def _exit(self, exit_: ir.Exit) -> str:
        targets = " ".join([str(self.labels[_destination(each)]) for each in exit_.targets])
        if isinstance(exit_, ir.Return):
            return f"fail {self.operand(exit_.value)}" if exit_.is_fault and exit_.value else "return"
        words = [type(exit_).__name__.lower(), *map(self.operand, exit_.operands()), targets]
        return " ".join(words).strip()
