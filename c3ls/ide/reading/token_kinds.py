"""The kinds of semantic token and their modifiers. The server names them at its start, before any is computed."""

from enum import StrEnum


class Token(StrEnum):
    NAMESPACE = "namespace"
    TYPE = "type"
    STRUCT = "struct"
    ENUM = "enum"
    INTERFACE = "interface"
    TYPE_PARAMETER = "typeParameter"
    PARAMETER = "parameter"
    VARIABLE = "variable"
    PROPERTY = "property"
    ENUM_MEMBER = "enumMember"
    FUNCTION = "function"
    METHOD = "method"
    MACRO = "macro"
    KEYWORD = "keyword"
    COMMENT = "comment"
    STRING = "string"
    NUMBER = "number"
    OPERATOR = "operator"
    DECORATOR = "decorator"
    LABEL = "label"


# For clients that predate a kind.
STAND_INS = {Token.DECORATOR: Token.MACRO, Token.LABEL: Token.VARIABLE}
# A client with a syntax file of its own, which tells more of these apart, leaves them out of its capabilities.
LEXICAL = frozenset({Token.KEYWORD, Token.COMMENT, Token.STRING, Token.NUMBER, Token.OPERATOR})
MODIFIER_NAMES = ("declaration", "readonly", "static", "deprecated", "modification", "documentation", "defaultLibrary")


class Modifier:
    """Bits, in the order of `MODIFIER_NAMES`."""

    DECLARATION = 1
    READONLY = 2
    STATIC = 4
    DEPRECATED = 8
    MODIFICATION = 16
    DOCUMENTATION = 32
    DEFAULT_LIBRARY = 64
