import json
from pathlib import Path

from c3ls import __version__
from c3ls.project.config.settings import Settings, read_settings

EXTENSION = json.loads((Path(__file__).parents[2] / "editors" / "vscode" / "package.json").read_bytes())


def test_the_extension_has_the_servers_version():
    assert EXTENSION["version"] == __version__


def test_the_extension_offers_every_setting_with_the_servers_default():
    offered = EXTENSION["contributes"]["configuration"]["properties"]
    defaults, complaints = read_settings({name: offered[name]["default"] for name in offered})
    assert not complaints
    assert Settings(**defaults) == Settings()

    examples = {
        name: each.get("examples", ["text" if each["default"] in ("", []) else each["default"]])[0]
        for name, each in offered.items()
    }
    assert read_settings(examples)[0].keys() == vars(Settings()).keys() - {"levels"}
