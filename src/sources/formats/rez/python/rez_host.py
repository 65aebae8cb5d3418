"""The machine as a package sees it, and the few modules of rez that packages import."""

import os
import sys

import rez_versions
import rez_watch

Module = type(sys)


class System:
    platform = arch = os = rez_version = None

    @property
    def user(self):
        import getpass

        return getpass.getuser()

    @property
    def home(self):
        return os.path.expanduser("~")

    @property
    def hostname(self):
        return os.uname().nodename

    @property
    def fqdn(self):
        import socket

        return socket.getfqdn()

    @property
    def domain(self):
        return self.fqdn.partition(".")[2]

    @property
    def shell(self):
        return os.path.basename(os.environ.get("SHELL", "bash"))

    @property
    def variant(self):
        return ["platform-" + self.platform, "arch-" + self.arch, "os-" + self.os]


system = System()


class InvalidPackageError(Exception):
    pass


class _LateSite:
    """Python starts sooner without its site-packages. They are added when an import first needs them."""

    def find_spec(self, name, path=None, target=None):
        if path is not None or name in getattr(sys, "stdlib_module_names", ()) or name in ("org", "_winapi", "nt"):
            return None
        sys.meta_path.remove(self)
        import site
        from importlib.machinery import PathFinder

        rez_watch.quietly(site.main)
        return PathFinder.find_spec(name)


def _add_module(name, **names):
    module = sys.modules[name] = Module(name)
    vars(module).update(names, __path__=[])
    parent, _, last = name.rpartition(".")
    if parent:
        setattr(sys.modules[parent], last, module)


def _unless_special(make):
    def attribute(name):
        if name.startswith("__"):
            raise AttributeError(name)
        return make(name)

    return attribute


def prepare(facts):
    vars(system).update(facts)
    platform = System()
    vars(platform).update(facts, name=system.platform)
    errors = {"InvalidPackageError": InvalidPackageError}
    _add_module("rez", __version__=system.rez_version)
    _add_module("rez.utils")
    _add_module("rez.utils.lint_helper", __getattr__=_unless_special(lambda name: None))
    _add_module("rez.utils.platform_", platform_=platform)
    _add_module("rez.system", system=system)
    _add_module(
        "rez.exceptions",
        __getattr__=_unless_special(lambda name: errors.setdefault(name, type(name, (Exception,), {}))),
    )
    _add_module("rez.rex_bindings", intersects=rez_versions.intersects)
    del sys.path[0]
    sys.meta_path.append(_LateSite())
