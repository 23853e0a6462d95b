"""Which files a file is compiled with."""

import os

import pytest
from disk_files import write_stdlib
from versions import V06

from c3ls.jobs import finish
from c3ls.project import scan

TWO_TARGETS = """
    //- project.json
    {
      "sources": ["shared/*"], "test-sources": ["test"], "features": ["BASE"],
      "targets": {
        "one": {"type": "executable", "sources": ["one/**"]},
        "two": {"type": "executable", "sources": ["two/main.c3"], "features": ["TWO"], "target": "windows-x64"},
        "alone": {"type": "executable", "sources-override": ["alone"], "test-sources-override": []},
      },
    }
    //- shared/use.c3
    module app;
    fn void use() { helper(); }
    //- shared/deep/no.c3
    //- test/t.c3
    //- one/a/main.c3
    module app;
    fn void helper() {}
    fn void main() { helper(); }
    //- one/.hidden/no.c3
    //- two/main.c3
    module app;
    fn void helper() {}
    fn void main() { helper(); }
    //- alone/x.c3i
"""


def test_a_file_sees_the_sources_of_its_own_target(desk):
    desk = desk(TWO_TARGETS)
    assert desk.files("one/a/main.c3") == ["one/a/main.c3", "shared/use.c3", "test/t.c3"]
    assert desk.files("two/main.c3") == ["shared/use.c3", "test/t.c3", "two/main.c3"]
    assert desk.files("alone/x.c3i") == ["alone/x.c3i"]
    assert desk.errors("one/a/main.c3") == desk.errors("two/main.c3") == []
    assert desk.jump("shared/use.c3", "helper") == "one/a/main.c3"
    program = desk.program("two/main.c3")
    assert (program.target.name, program.target.features) == ("windows-x64", {"BASE", "TWO"})
    assert program.is_complete and not program.is_loose


def test_targets_share_their_files(desk):
    desk = desk(TWO_TARGETS)
    shared = desk.program("shared/use.c3").files[desk.path("shared/use.c3")]
    holders = finish(desk.workspace.programs_holding(shared))
    assert holders == [desk.program("one/a/main.c3"), desk.program("two/main.c3")]


def test_a_setting_picks_the_target(desk):
    assert desk(TWO_TARGETS, target="two").jump("shared/use.c3", "helper") == "two/main.c3"


def test_the_feature_lsp_target_picks_the_target(desk):
    assert desk(TWO_TARGETS.replace('"TWO"', '"LSP_TARGET"')).jump("shared/use.c3", "helper") == "two/main.c3"


def test_an_unknown_target_is_named(desk):
    desk = desk(TWO_TARGETS, target="three")
    assert desk.jump("shared/use.c3", "helper") == "one/a/main.c3"
    assert ["no target 'three'" in message for message in desk.told] == [True]


def test_an_unlisted_file_sees_the_project_but_is_not_seen(desk):
    desk = desk(TWO_TARGETS + "    //- tools/gen.c3\n    module app;\n    fn void main() { use(); }\n")
    assert desk.jump("tools/gen.c3", "use") == "shared/use.c3"
    assert desk.errors("tools/gen.c3") == []
    assert "tools/gen.c3" not in desk.files("shared/use.c3")


def test_json5_is_preferred(desk):
    desk = desk("""
        //- project.json
        {"targets": {"a": {"type": "executable", "sources": ["a.c3", "b.c3"]}}}
        //- project.json5
        /* c */ {"targets": {"a": {"type": "executable", "sources": ["a.c3",],},},} // d
        //- a.c3
        //- b.c3
    """)
    assert desk.files("a.c3") == ["a.c3"]


def test_a_source_outside_the_project_folder_belongs_to_it(desk):
    desk = desk("""
        //- app/project.json
        {"targets": {"a": {"type": "executable", "sources": ["main.c3", "../common/**"]}}}
        //- app/main.c3
        //- common/util.c3
        //- other.c3
    """)
    assert desk.files("common/util.c3") == ["app/main.c3", "common/util.c3"]


def test_loose_programs_do_not_clash(desk):
    program = "module solution;\nfn int solve() => 1;\nfn void main() { solve(); }\n"
    desk = desk(f"//- day1/a.c3\n{program}//- day2/a.c3\n{program}")
    assert desk.errors("day2/a.c3") == []
    assert [desk.jump(name, "solve") for name in ("day1/a.c3", "day2/a.c3")] == ["day1/a.c3", "day2/a.c3"]
    assert desk.program("day1/a.c3").target.are_features_assumed


def test_each_project_has_its_own_version(desk, tmp_path):
    project = '{"targets": {"a": {"type": "executable", "sources": ["a.c3"]}}}'
    write_stdlib(tmp_path / "old-lib", "0.6")
    desk = desk(f"""
        //- old/project.json
        {project}
        //- old/c3lsp.json
        {{"c3": {{"Stdlib-Path": "../../old-lib", "path": "./evil", "compile-args": ["--trust=full"]}}}}
        //- old/a.c3
        def Id = String;
        //- new/project.json
        {project}
        //- new/a.c3
        alias Id = String;
    """)
    assert [desk.program(f"{name}/a.c3").version.minor for name in ("old", "new")] == [6, 8]
    assert desk.errors("old/a.c3") == desk.errors("new/a.c3") == []
    assert desk.workspace.settings_for(desk.path("old/a.c3")).compiler_path is None


def test_with_no_root_a_file_sees_its_folder_or_its_project(desk):
    desk = desk(
        TWO_TARGETS.replace("//- ", "//- p/") + "    //- l/a.c3\n    //- l/sub/b.c3\n    //- c.c3\n", folders=()
    )
    assert desk.files("l/a.c3") == ["l/a.c3", "l/sub/b.c3"]
    assert desk.jump("p/shared/use.c3", "helper") == "p/one/a/main.c3"


def test_a_buffer_without_a_file_disturbs_no_other(desk):
    desk = desk("module app;\nfn void run() {}\n")
    desk.workspace.set_buffer("untitled:1", b"module app;\nfn void f() { run(); }\n")
    assert {"untitled:1", desk.path("main.c3")} <= finish(desk.workspace.program_for("untitled:1")).files.keys()
    assert desk.files("main.c3") == ["main.c3"]


def test_the_standard_library_is_indexed_once(desk):
    desk = desk("fn void main() {}")
    program = desk.program("main.c3")
    desk.workspace.set_buffer(desk.path("../lib/std/io/io.c3"), b"module std::io;\nfn void printn(String text) {}\n")
    assert desk.program("../lib/std/io/io.c3") is program
    assert desk.jump("../lib/std/io/io.c3", "String").endswith("string.c3")
    assert program.files[desk.path("../lib/std/io/io.c3")].is_library


def test_another_standard_library_stands_alone(desk):
    desk = desk("fn void main() {}")
    write_stdlib(desk.root / "old", "0.6")
    assert not any("old" in desk.name(path).split("/") for path in desk.program("main.c3").files)
    assert desk.program("old/std/io/io.c3").version.minor == 6


def test_without_a_standard_library_the_version_is_guessed(desk):
    desk = desk("def Id = int;\nfn void main() { String s; }\n", stdlib=None)
    assert (desk.program("main.c3").version.minor, desk.errors("main.c3")) == (6, [])
    assert ["stdlibPath" in message for message in desk.told] == [True]


def test_a_library_of_another_version_silences_unknown_names(desk):
    desk = desk("fn void main() { nothing(); }", lang_version=V06)
    assert desk.errors("main.c3") == []
    assert ["0.6.8 is asked for" in message for message in desk.told] == [True]


INCLUDING = """
    //- project.json
    {"sources": ["src"], "targets": {"a": {"type": "executable"}}}
    //- src/main.c3
    module app;
    $include("parts/first.inc");
    fn void own() @local {}
    fn void main() { second(); }
    //- src/parts/first.inc
    $include("../second.c3");
    //- src/second.c3
    fn void second() { own(); }
"""


def test_included_files_join_the_section(desk):
    desk = desk(INCLUDING)
    assert desk.jump("src/second.c3", "own") == "src/main.c3"
    assert desk.jump("src/main.c3", "second") == "src/second.c3"
    assert "src/main.c3" in desk.files("src/parts/first.inc")
    assert desk.program("src/main.c3").is_complete


def test_included_files_follow_edits_of_their_host(desk):
    desk = desk(INCLUDING)
    path = desk.path("src/main.c3")
    text = desk.program("src/main.c3").files[path].text
    desk.workspace.set_buffer(path, text.replace(b"module app;", b"module renamed;"))
    assert desk.jump("src/second.c3", "own") == "src/main.c3"
    desk.workspace.set_buffer(path, text.replace(b'$include("parts/first.inc");', b""))
    assert desk.errors("src/main.c3") == ["missing-import"]


@pytest.mark.parametrize("line", ['$include("gone.c3");', '$exec("gen.sh");', '$include("main.c3");'])
def test_what_cannot_be_read_may_declare_anything(desk, line):
    assert desk(f"module app;\n{line}\nint n = MADE;\n").errors("main.c3") == []


def test_generated_code_that_is_switched_off_declares_nothing(desk):
    text = 'module app;\n$exec("gen.sh") @if(false);\nint n = MADE;\n'
    assert desk(text).errors("main.c3") == ["unknown-name"]


def test_generated_folders_are_left_out(desk):
    names = ["build/a.c3", "x/node_modules/a.c3", ".git/a.c3", "out/CMakeCache.txt", "out/a.c3", "src/build/a.c3"]
    desk = desk("".join(f"//- {name}\n" for name in ("main.c3", *names)))
    assert desk.files("main.c3") == ["main.c3", "src/build/a.c3"]
    assert desk.files("build/a.c3") == ["build/a.c3"]


@pytest.mark.skipif(os.name == "nt", reason="needs links and pipes")
def test_loops_and_pipes_do_not_hang(desk):
    desk = desk("//- main.c3\n//- sub/a.c3\n//- ../outside.c3\n")
    for name, target in {"up": "..", "above": "../..", "self": "self", "twin.c3": "a.c3", "gone.c3": "x"}.items():
        (desk.root / "sub" / name).symlink_to(target)
    os.mkfifo(desk.root / "pipe.c3")
    os.mkfifo(desk.root / "project.json")
    assert desk.files("main.c3") == ["main.c3", "sub/a.c3"]


def test_a_huge_root_is_not_indexed(desk):
    desk = desk("//- a/main.c3\n//- a/b.c3\n//- z/c.c3\n")
    for number in range(scan.WORKSPACE_LIMITS.folders):
        os.mkdir(f"{desk.root}/z/{number}")
    assert desk.files("a/main.c3") == ["a/b.c3", "a/main.c3"]
    assert ["more than 10,000 folders" in message for message in desk.told] == [True]
