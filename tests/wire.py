"""A bare client that can send anything, for what a well-behaved one never would."""

import json
import os
import queue
import subprocess
import threading

from build_under_test import SERVER_COMMAND

from c3ls.server.stdio import serve

PATIENCE_S = 60


class Wire:
    """On a thread of this process, which is quick, unless `flags` are given for a process of its own."""

    def __init__(self, flags=None):
        self.aborted = threading.Event()
        if flags is None:
            (their_input, our_output), (our_input, their_output) = os.pipe(), os.pipe()
            self.output, self.input = open(our_output, "wb"), open(our_input, "rb")  # noqa: SIM115

            def run():
                with open(their_output, "wb") as outgoing:
                    self.exit_code = serve(open(their_input, "rb"), outgoing, {}, self.aborted.set)  # noqa: SIM115

            self.process = None
            threading.Thread(target=run, daemon=True).start()
        else:
            command = [*SERVER_COMMAND, *flags]
            self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            self.output, self.input = self.process.stdin, self.process.stdout
        self.seen = []
        self._inbox = queue.SimpleQueue()
        self._last_id = 0
        threading.Thread(target=self._read, daemon=True).start()

    def _read(self):
        with self.input:
            while header := self.input.readline():
                self.input.readline()
                self._inbox.put(json.loads(self.input.read(int(header.split()[1]))))
        self._inbox.put(None)

    def send(self, *messages):
        """In one write. Bytes go as they are."""
        bodies = [
            each if isinstance(each, bytes) else json.dumps({"jsonrpc": "2.0"} | each).encode() for each in messages
        ]
        self.output.write(b"".join(b"Content-Length: %d\r\n\r\n%s" % (len(body), body) for body in bodies))
        self.output.flush()

    def notify(self, method, **params):
        self.send({"method": method, "params": params})

    def wait(self, condition):
        """Takes the first message, old or new, that meets it; None if the server ends first."""
        while not (found := next(filter(condition, self.seen), None)):
            if (message := self._inbox.get(timeout=PATIENCE_S)) is None:
                self._inbox.put(None)
                return None
            self.seen.append(message)
        self.seen.remove(found)
        return found

    def reply_to(self, message_id):
        """Its result, or the code of its error."""
        reply = self.wait(lambda each: "method" not in each and each["id"] == message_id)
        return reply["error"]["code"] if "error" in reply else reply["result"]

    def told(self, method, condition=lambda params: True):
        return self.wait(lambda each: each.get("method") == method and condition(each.get("params")))

    def ask(self, method, **params):
        self._last_id += 1
        self.send({"id": f"ask-{self._last_id}", "method": method, "params": params})
        return self.reply_to(f"ask-{self._last_id}")

    def initialize(self, root, capabilities=None, **hello):
        result = self.ask("initialize", rootUri=root and root.as_uri(), capabilities=capabilities or {}, **hello)
        self.notify("initialized")
        return result["capabilities"]

    def open(self, uri, text):
        self.notify("textDocument/didOpen", textDocument={"uri": uri, "languageId": "c3", "version": 1, "text": text})

    def change(self, uri, text):
        self.notify("textDocument/didChange", textDocument={"uri": uri, "version": 2}, contentChanges=[{"text": text}])

    def ended(self):
        """Waits for the exit code."""
        self.wait(lambda _: False)
        return self.process.wait(PATIENCE_S) if self.process else self.exit_code

    def close(self):
        if not self.output.closed:
            self.output.close()
            self.ended()
