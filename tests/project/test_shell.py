"""The command among signals, and with streams that are closed, full or unread."""

import json
import os
import signal
import subprocess
import sys
import time

import pytest
from stand_in_compiler import install

from c3ls.project.parent import watch_parent

C3LS = [sys.executable, "-m", "c3ls"]
ENDING = [getattr(signal, name, None) for name in ("SIGINT", "SIGTERM", "SIGHUP")]
posix_only = pytest.mark.skipif(os.name == "nt", reason="needs a POSIX system")


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def heed_signals():
    """A background job, as in CI, inherits some as ignored."""
    for number in ENDING:
        signal.signal(number, signal.SIG_DFL)


def framed(method, params, **fields):
    body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params} | fields).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


@posix_only
@pytest.mark.parametrize("command", [["check", "--compiler"], ["--stdio"]], ids=["check", "server"])
@pytest.mark.parametrize("number", ENDING)
def test_a_signal_leaves_no_compiler_and_no_folder(tmp_path, command, number):
    compiler, temporary, source = install(tmp_path / "bin"), tmp_path / "tmp", tmp_path / "work" / "a.c3"
    temporary.mkdir()
    source.parent.mkdir()
    source.write_text("int hangs;")
    with subprocess.Popen(
        [*C3LS, *command, "--compiler-path", compiler.path],
        cwd=source.parent,
        env=os.environ | {"TMPDIR": str(temporary)},
        preexec_fn=heed_signals,
        **dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE),
    ) as process:
        document = {"uri": source.as_uri(), "languageId": "c3", "version": 1, "text": source.read_text()}
        process.stdin.write(framed("initialize", {"capabilities": {}}, id=1))
        process.stdin.write(framed("textDocument/didOpen", {"textDocument": document}))
        process.stdin.flush()
        wait_until(lambda: compiler.runs)
        assert list(temporary.iterdir())
        process.send_signal(number)
        assert process.wait(120) == (130 if number == signal.SIGINT else -number)
        assert b"Traceback" not in process.stderr.read()
    assert not list(temporary.iterdir())
    with pytest.raises(ProcessLookupError):
        os.kill(compiler.runs[0]["process"], 0)


def test_an_interrupt_does_not_wait_for_the_work():
    program = """
import signal, threading, time
from c3ls import cli
from c3ls.commands import check

def work(_):
    time.sleep(0.2)
    if hasattr(signal, "pthread_kill"):
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
    else:
        signal.raise_signal(signal.SIGINT)
    time.sleep(600)

signal.signal(signal.SIGINT, signal.default_int_handler)
check.main = work
cli.main(["check"])
"""
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=120).returncode == 130


@pytest.mark.parametrize("words", [["--help"], ["--version"], ["check", "--help"], ["check"], ["format", "--check"]])
def test_a_pipe_that_nobody_reads(tmp_path, words):
    (tmp_path / "a.c3").write_text("int   x;\n")
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*C3LS, *words], cwd=tmp_path, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert done.returncode == 1 and b"Error" not in done.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize(
    ("line", "code", "last_words"),
    [
        ("check >/dev/full", 2, "c3ls: cannot write the output: No space left on device"),
        ("check >&-", 2, "c3ls: cannot write the output: Bad file descriptor"),
        ("format - <a.c3 >/dev/full", 2, "c3ls: cannot write the output: No space left on device"),
        ("check 2>&-", 0, "no errors, no warnings."),
        ("check 2>/dev/full", 0, "no errors, no warnings."),
        ("format - <&-", 0, ""),
    ],
)
def test_streams_that_are_full_or_closed(tmp_path, line, code, last_words):
    (tmp_path / "a.c3").write_text("int x;\n")
    done = subprocess.run(["sh", "-c", f'"$@" {line}', "sh", *C3LS], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == code and (done.stdout + done.stderr).rstrip().endswith(last_words)


def test_piped_output_is_utf8(tmp_path):
    (tmp_path / "a.c3").write_text("int x = ; // 庭 é\n", encoding="utf-8")
    assert "庭 é".encode() in subprocess.run([*C3LS, "check"], cwd=tmp_path, capture_output=True).stdout


def test_a_worker_knows_whether_its_parent_lives():
    with subprocess.Popen([sys.executable, "-c", "pass"]) as ended:
        ended.wait()
        assert watch_parent(ended.pid)()
    program = f"from c3ls.project.parent import watch_parent; assert not watch_parent({os.getpid()})()"
    subprocess.run([sys.executable, "-c", program], capture_output=True, check=True)
