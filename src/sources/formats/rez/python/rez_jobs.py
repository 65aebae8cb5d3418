"""Answers one question of wiz's.

It comes as JSON on standard input. Each of its jobs gets one line of JSON on descriptor 3, so that nothing a package
prints can spoil an answer, and so that a crash loses only the job that caused it.
"""

import _signal
import faulthandler
import os
import sys

import rez_files
import rez_host
import rez_json
import rez_rex
import rez_watch

ANSWERS = 3

# For the alarm to take effect.
GRACE_SECONDS = 1


class OutOfTime(BaseException):
    """Not an Exception, which a package might catch."""


def failure(error, file):
    """Says what went wrong, at the last line of the package's own file that was reached."""
    line = None
    trace = error.__traceback__
    while trace:
        if trace.tb_frame.f_code.co_filename == file:
            line = trace.tb_lineno
        trace = trace.tb_next
    reason = "%s: %s" % (type(error).__name__, error)
    if isinstance(error, SyntaxError) and error.filename == file:
        line, reason = error.lineno, "it is not valid Python 3: %s" % error.msg
    elif isinstance(error, ModuleNotFoundError) and error.name:
        reason = 'it imports "%s", which %s does not have' % (error.name, sys.executable)
        if error.name.startswith("rez."):
            reason = 'it imports "%s", a part of rez that wiz has no stand-in for' % error.name
    elif isinstance(error, (OutOfTime, rez_rex.Refusal)):
        reason = str(error)
    elif isinstance(error, SystemExit):
        reason = "it ends Python"
    if isinstance(error, (OutOfTime, ImportError, OSError)):
        rez_watch.unprovable("%s failed in a way that may pass" % file)
    return {"file": file, "line": line, "reason": reason}


def attempt(file, work, seconds, last_words):
    def give_up(*_):
        raise OutOfTime("it hangs: it had not ended after %g s" % seconds)

    _signal.signal(_signal.SIGALRM, give_up)
    _signal.setitimer(_signal.ITIMER_REAL, seconds)
    # Code may catch even that, or wait where no signal reaches it. This ends Python, and tells wiz where it was.
    faulthandler.dump_traceback_later(seconds + GRACE_SECONDS, file=last_words, exit=True)
    try:
        return {"value": work()}
    except BaseException as error:
        return {"failure": failure(error, file)}
    finally:
        _signal.setitimer(_signal.ITIMER_REAL, 0)
        faulthandler.cancel_dump_traceback_later()


def capture_output():
    """Into a file, since wiz would wait on a pipe for as long as a program that a package has left running."""
    try:
        capture = os.memfd_create("output")
    except (AttributeError, OSError):
        import tempfile

        with tempfile.TemporaryFile() as stream:
            capture = os.dup(stream.fileno())
    os.dup2(capture, 1)
    os.dup2(capture, 2)
    sys.stderr = sys.stdout = open(1, "w", errors="replace", closefd=False, buffering=1)
    return capture


def main():
    question = rez_json.decode(sys.stdin.buffer.read().decode())
    os.set_inheritable(ANSWERS, False)
    last_words = os.dup(2)
    capture, taken = capture_output(), 0
    answers = open(ANSWERS, "wb")
    rez_host.prepare(question["system"])
    rez_watch.start()

    def answer(result):
        nonlocal taken
        sys.stdout.flush()
        output = os.pread(capture, max(os.fstat(capture).st_size - taken, 0), taken)
        taken += len(output)
        result.update(reads=rez_watch.take(), output=output.decode(errors="replace"))
        answers.write(rez_json.encode(result).encode() + b"\n")
        answers.flush()

    seconds = question["seconds"]
    answer({})
    if question["ask"] == "commands":
        run = rez_rex.Run(question)
        for file, step in run.steps():
            result = attempt(file, step, seconds, last_words)
            answer(result)
            if "failure" in result:
                break
    else:
        read = rez_files.read_settings if question["ask"] == "settings" else rez_files.read_package
        for job in question["jobs"]:
            answer(attempt(job["file"], lambda: read(job, question), seconds, last_words))
    # A thread that a package left behind must not hold up the launch.
    os._exit(0)
