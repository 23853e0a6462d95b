"""The releases that the tests are written for."""

from c3ls.syntax.version import Version

V06, V07, V08, V083, V084, V087 = VERSIONS = tuple(
    map(Version.parse, ["0.6.8", "0.7.11", "0.8.2", "0.8.3", "0.8.4", "0.8.7"])
)
