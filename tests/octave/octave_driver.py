"""Runs Octave as a user would: one script at a time, or at a prompt that stays open."""

import itertools
import os
import select
import signal
import subprocess
import sys
import textwrap
import time
from pathlib import Path

COMMAND = [sys.executable, "-m", "naglike"]
HELPERS = Path(__file__).with_name("helpers")
ENVIRONMENT = {**os.environ, "OCTAVE_PATH": str(HELPERS), "NAGLIKE_TRANSPORT": ""}
PATIENCE = 60  # seconds, after which something is taken to be stuck


def run(command, folder=None, environment=ENVIRONMENT):
    options = {"cwd": folder, "env": environment, "timeout": PATIENCE}
    return subprocess.run(command, input="", capture_output=True, text=True, **options)


def naglike(*arguments, **options):
    return run([*COMMAND, *map(str, arguments)], **options)


def quoted(text):
    return "'" + str(text).replace("'", "''") + "'"


def state_of(pid):
    """The process's state letter, or "" if it has ended."""
    state = run(["ps", "-o", "stat=", "-p", str(pid)]).stdout.strip()[:1]
    return "" if state == "Z" else state


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


class Prompt:
    """`naglike octave`, with its output and its errors in one stream, as on a terminal."""

    def __init__(self, folder, environment=ENVIRONMENT):
        self.folder = folder
        self.process = subprocess.Popen(
            [*COMMAND, "octave"],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env=environment,
            start_new_session=True,
        )
        self.unread = b""
        self.numbers = itertools.count()

    def __enter__(self):
        self.type("history_save(false); PS1(''); PS2('');")
        return self

    def __exit__(self, *_):
        with self.process:
            self.process.stdin.close()
            try:
                self.process.wait(PATIENCE)
            finally:
                self.process.kill()

    def type(self, line):
        self.process.stdin.write(line.encode() + b"\n")

    def read_until(self, mark):
        while mark.encode() not in self.unread:
            assert select.select([self.process.stdout], [], [], PATIENCE)[0], self.unread
            chunk = self.process.stdout.read(1 << 16)
            assert chunk, self.unread
            self.unread += chunk
        text, _, self.unread = self.unread.partition(mark.encode())
        return text.decode()

    def begin(self, code):
        # Octave would not read a file again if it had changed within the second.
        script = self.folder / f"snippet{next(self.numbers)}.m"
        script.write_text("1;\n" + textwrap.dedent(code), encoding="utf-8")
        self.type(
            f"clear -variables; cd({quoted(self.folder)}); disp('<begun>'); fflush(stdout);"
            f" try, source({quoted(script)}); disp('<passed>');"
            " catch failure, disp(failure.message); disp([failure.stack.line]); end"
        )
        self.read_until("<begun>\n")

    def finish(self):
        self.type("disp('<ended>'); fflush(stdout);")
        return self.read_until("<ended>\n")

    def run(self, code):
        """What the code printed. An error in it, such as a failed assert, fails the test."""
        self.begin(code)
        output = self.finish()
        assert output.endswith("<passed>\n"), output
        return output.removesuffix("<passed>\n")

    def press_ctrl_c(self):
        os.killpg(self.process.pid, signal.SIGINT)

    def children(self):
        rows = map(str.split, run(["ps", "-A", "-o", "pid=,ppid="]).stdout.splitlines())
        return [int(pid) for pid, parent in rows if int(parent) == self.process.pid]

    def child(self):
        """The process id of the one Python child, started if need be."""
        self.run("x02aj();")
        (pid,) = self.children()
        return pid
