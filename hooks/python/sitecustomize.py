"""Makes Python import the project from the checkout that is being worked on.

An editable install names one checkout. mault puts this folder on PYTHONPATH, and lists the repository's checkouts in
MAULT_CHECKOUTS, the right one first. Python runs this file after it has read the environment's .pth files.
"""
import os
import sys

CHECKOUTS = [os.path.realpath(path) for path in os.environ.get("MAULT_CHECKOUTS", "").split(os.pathsep) if path]


def is_within(folder, path):
    return path == folder or path.startswith(folder + os.sep)


def counterpart(path):
    """The same place in the right checkout, for the project's own code in another one."""
    real = os.path.realpath(path)
    holder = max((checkout for checkout in CHECKOUTS if is_within(checkout, real)), key=len, default=None)
    if holder in (None, CHECKOUTS[0]):
        return None
    # An environment may lie inside a checkout, and what is installed there is not the project.
    prefixes = [os.path.realpath(prefix) for prefix in (sys.prefix, sys.base_prefix)]
    if any(is_within(holder, prefix) and is_within(prefix, real) for prefix in prefixes):
        return None
    if "site-packages" in real[len(holder) :].split(os.sep):
        return None
    return CHECKOUTS[0] + real[len(holder) :]


def lack(path, own):
    return "mault: an editable install leads to %s, and this checkout has no %s. Install the project here." % (path, own)


class Redirected:
    """Stands for the finder of an editable install, which maps names to files."""

    def __init__(self, finder):
        self.finder = finder

    def __getattr__(self, name):
        return getattr(self.finder, name)

    def find_spec(self, name, path=None, target=None):
        spec = self.finder.find_spec(name, path, target)
        own = spec and spec.has_location and counterpart(spec.origin)
        if not own:
            return spec
        if not os.path.exists(own):
            raise ModuleNotFoundError(lack(spec.origin, own), name=name)
        from importlib.util import spec_from_file_location

        return spec_from_file_location(name, own)


def redirect():
    here = os.path.dirname(os.path.abspath(__file__))
    paths = []
    for path in sys.path:
        own = counterpart(path) if os.path.isabs(path) and path != here else None
        if own and "__editable__" in own and not os.path.exists(own):
            sys.stderr.write(lack(path, own) + "\n")
        paths.append(own or path)
    sys.path[:] = paths
    for at, finder in enumerate(sys.meta_path):
        module = sys.modules.get(getattr(finder, "__module__", ""))
        if "editable" not in getattr(module, "__name__", ""):
            continue
        sys.meta_path[at] = Redirected(finder)
        # setuptools keeps namespace packages in tables of its own.
        for name, folder in getattr(module, "MAPPING", {}).items():
            module.MAPPING[name] = counterpart(folder) or folder
        for name, folders in getattr(module, "NAMESPACES", {}).items():
            module.NAMESPACES[name] = [counterpart(folder) or folder for folder in folders]


def run_the_next():
    """This file hides the sitecustomize of the system or the project, if there is one."""
    from importlib.machinery import PathFinder

    here = os.path.dirname(os.path.abspath(__file__))
    spec = PathFinder.find_spec("sitecustomize", [path for path in sys.path if os.path.abspath(path) != here])
    if spec and spec.loader:
        from importlib.util import module_from_spec

        sys.modules["sitecustomize"] = module = module_from_spec(spec)
        spec.loader.exec_module(module)


if CHECKOUTS:
    redirect()
run_the_next()
