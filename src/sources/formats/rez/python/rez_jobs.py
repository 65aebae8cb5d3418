"""Answers one question of wiz's.

It comes as JSON on standard input. Each of its jobs gets one line of JSON on descriptor 3, so that nothing a package
prints can spoil an answer, and so that a crash loses only the job that caused it.
"""

import _signal
import os
import sys

import rez_files
import rez_host
import rez_json
import rez_rex
import rez_watch

ANSWERS = 3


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


def attempt(file, work, seconds):
    def give_up(*_):
        raise OutOfTime("it hangs: it had not ended after %g s" % seconds)

    _signal.signal(_signal.SIGALRM, give_up)
    _signal.setitimer(_signal.ITIMER_REAL, seconds)
    try:
        return {"value": work()}
    except BaseException as error:
        return {"failure": failure(error, file)}
    finally:
        _signal.setitimer(_signal.ITIMER_REAL, 0)


def main():
    question = rez_json.decode(sys.stdin.buffer.read().decode())
    os.set_inheritable(ANSWERS, False)
    os.dup2(1, 2)
    sys.stderr = sys.stdout
    answers = open(ANSWERS, "wb")
    rez_host.prepare(question["system"])
    rez_watch.start()

    def answer(result):
        sys.stdout.flush()
        answers.write(rez_json.encode(dict(result, reads=rez_watch.take())).encode() + b"\n")
        answers.flush()

    seconds = question["seconds"]
    answer({})
    if question["ask"] == "commands":
        run = rez_rex.Run(question)
        for file, step in run.steps():
            result = attempt(file, step, seconds)
            answer(result)
            if "failure" in result:
                break
    else:
        read = rez_files.read_settings if question["ask"] == "settings" else rez_files.read_package
        for job in question["jobs"]:
            answer(attempt(job["file"], lambda: read(job, question), seconds))
    # A thread that a package left behind must not hold up the launch.
    os._exit(0)
