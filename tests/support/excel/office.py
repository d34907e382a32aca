"""Starts LibreOffice, and opens documents in it."""

import builtins
import contextlib
import importlib
import os
import subprocess
import sys
import time
from functools import cache
from pathlib import Path

from tests.support.tools import missing, soffice

SYSTEM_PACKAGES = "/usr/lib/python3/dist-packages"


@cache
def uno():
    """LibreOffice's Python bridge, which the system installs outside any virtual environment."""
    plain_import = builtins.__import__
    sys.path.append(SYSTEM_PACKAGES)
    try:
        return importlib.import_module("uno")
    except ImportError:
        return missing("LibreOffice's Python bridge (python3-uno) for this version of Python")
    finally:
        sys.path.remove(SYSTEM_PACKAGES)
        builtins.__import__ = plain_import  # The bridge hooks every import, which no other test should suffer.


def properties(**values):
    return tuple(uno().createUnoStruct("com.sun.star.beans.PropertyValue", Name=k, Value=v) for k, v in values.items())


class Office:
    """A connection to a running LibreOffice."""

    def __init__(self, pipe):
        self.pipe = pipe
        local = uno().getComponentContext()
        resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
        not_yet = uno().getClass("com.sun.star.connection.NoConnectException")
        for _ in range(1200):
            with contextlib.suppress(not_yet):
                context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
                self.desktop = context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
                return
            time.sleep(0.1)
        raise TimeoutError("LibreOffice did not start")

    def open(self, path):
        return self.desktop.loadComponentFromURL(Path(path).resolve().as_uri(), "_blank", 0, properties(Hidden=True))


@contextlib.contextmanager
def running_office(folder):
    program, pipe = soffice(), f"cedent{os.getpid()}"
    uno()
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--norestore", f"--accept=pipe,name={pipe};urp;"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            office = Office(pipe)
            try:
                yield office
            finally:
                with contextlib.suppress(Exception):  # The connection may drop before the call returns.
                    office.desktop.terminate()
                process.wait(30)
        finally:
            process.kill()
