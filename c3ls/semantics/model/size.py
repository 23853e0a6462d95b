"""The one budget of size for all that evaluation builds.

A size is about the characters that it takes to print a thing in full. What outgrows the budget becomes unknown where it
is made, in `Type` and in `Value`, so that no key, comparison or message can cost more than a fixed amount.
"""

from typing import Final

SIZE_BUDGET: Final = 16_384
# What each part of a type, and each value, counts besides its text.
TYPE_SIZE: Final = 8
VALUE_SIZE: Final = 16
