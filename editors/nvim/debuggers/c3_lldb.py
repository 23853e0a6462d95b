"""Shows C3's strings, slices, lists and faults in LLDB. Both editors load it."""

import json

import lldb

_LONGEST_TEXT = 1024
# A variable that is not yet initialised may claim any length.
_MOST_ELEMENTS = 10_000
_SLICE, _LIST = ("ptr", "len"), ("entries", "size")


def _contents(value):
    """The pointer and the length; None for another library's `List`."""
    raw = value.GetNonSyntheticValue()
    for names in (_SLICE, _LIST):
        pointer, length = map(raw.GetChildMemberWithName, names)
        if pointer.IsValid() and length.IsValid() and pointer.GetType().IsPointerType():
            return pointer, length.GetValueAsUnsigned()
    return None


def text_summary(value, _):
    pointer, length = _contents(value)
    shown = min(length, _LONGEST_TEXT)
    text = value.GetProcess().ReadMemory(pointer.GetValueAsUnsigned(), shown, lldb.SBError()) if shown else b""
    if text is None:
        return "<unreadable>"
    return json.dumps(text.decode(errors="replace"), ensure_ascii=False) + "..." * (length > shown)


def length_summary(value, _):
    contents = _contents(value)
    return f"len = {contents[1]}" if contents else ""


def fault_summary(value, _):
    """A fault is the address of a global that has its name."""
    if not (address := value.GetValueAsUnsigned()):
        return "no fault"
    return (value.GetTarget().ResolveLoadAddress(address).GetSymbol().GetName() or "").replace(".", "::")


class Elements:
    def __init__(self, value, _):
        self.value = value
        self.update()

    def update(self):
        self.contents = _contents(self.value)

    def num_children(self):
        if self.contents is None:
            return self.value.GetNumChildren()
        pointer, length = self.contents
        return min(length, _MOST_ELEMENTS) if pointer.GetValueAsUnsigned() else 0

    def get_child_index(self, name):
        if self.contents is None:
            return self.value.GetIndexOfChildWithName(name)
        if name.strip("[]").isdigit():
            return int(name.strip("[]"))
        # The fields are not listed, but an expression may still name them.
        index = self.value.GetIndexOfChildWithName(name)
        return _MOST_ELEMENTS + index if index < self.value.GetNumChildren() else -1

    def get_child_at_index(self, index):
        if self.contents is None or index >= _MOST_ELEMENTS:
            return self.value.GetChildAtIndex(index % _MOST_ELEMENTS)
        pointer = self.contents[0]
        element = pointer.GetType().GetPointeeType()
        address = pointer.GetValueAsUnsigned() + index * element.GetByteSize()
        return self.value.CreateValueFromAddress(f"[{index}]", address, element)


def __lldb_init_module(debugger, _):
    # Of the patterns that match, the last one added counts.
    sequences = r'--skip-pointers --regex "\[\]$" "^List[{(<].*[})>]$"'
    for command in (
        f"type synthetic add --python-class {__name__}.Elements {sequences}",
        f"type summary add --expand --python-function {__name__}.length_summary {sequences}",
        rf'type summary add --python-function {__name__}.text_summary --skip-pointers --regex "^char\[\]$"',
        f"type summary add --python-function {__name__}.fault_summary --skip-pointers fault anyfault",
    ):
        debugger.HandleCommand(command)
