"""The remarks on related places that tie an error in a generic to the instance that has it."""

from typing import Final

NO_INSTANCE_COMPILES: Final = "this instance needs it"
SOME_INSTANCES_COMPILE: Final = "this instance needs it; others compile"
