"""Shows C3's strings, slices and lists in GDB."""

import gdb

_LONGEST_TEXT = 1024
# A variable that is not yet initialised may claim any length.
_MOST_ELEMENTS = 10_000


class Text(gdb.ValuePrinter):
    def __init__(self, pointer, length):
        self._pointer, self._length = pointer, length

    def to_string(self):
        try:
            return self._pointer.string("utf-8", "replace", min(self._length, _LONGEST_TEXT)) if self._length else ""
        except gdb.error:
            return "<unreadable>"

    def display_hint(self):
        return "string"


class Elements(gdb.ValuePrinter):
    def __init__(self, pointer, length):
        self._pointer, self._length = pointer, length

    def to_string(self):
        return f"len = {self._length}"

    def children(self):
        for index in range(min(self._length, _MOST_ELEMENTS) if self._pointer else 0):
            yield f"[{index}]", self._pointer[index]

    def display_hint(self):
        return "array"


def printer_for(value):
    type_ = value.type.strip_typedefs()
    if type_.code != gdb.TYPE_CODE_STRUCT:
        return None
    name, fields = type_.name or "", {field.name for field in type_.fields()}
    if name.endswith("[]") and fields == {"ptr", "len"}:
        return (Text if name == "char[]" else Elements)(value["ptr"], max(int(value["len"]), 0))
    if name.startswith("List") and fields >= {"entries", "size"}:
        return Elements(value["entries"], max(int(value["size"]), 0))
    return None


gdb.pretty_printers.append(printer_for)
