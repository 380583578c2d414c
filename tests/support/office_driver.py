"""Runs in a Python that has UNO, and does in LibreOffice what the tests ask over a pipe."""

import sys
import time
from functools import partial
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException

sys.path.insert(0, str(Path(__file__).parents[2] / "udfs" / "libreoffice"))
from extension.channel import Channel, ClosedError
from extension.document import Document

RUN_MACROS = 4


def options(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(1200):
        try:
            return resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        except NoConnectException:
            time.sleep(0.1)
    raise TimeoutError("LibreOffice did not start")


context = connect(sys.argv[1])
desktop = context.getByName("/singletons/com.sun.star.frame.theDesktop")
scope = {"uno": uno, "context": context, "desktop": desktop, "options": options, "doc": None}


def close():
    if scope["doc"] is not None:
        scope["doc"].close(True)
        scope["doc"] = None


def load(url, macros, shown):
    close()
    settings = options(Hidden=not shown, MacroExecutionMode=RUN_MACROS if macros else 0)
    scope["doc"] = desktop.loadComponentFromURL(url, "_blank", 0, settings)
    channel.handlers.update({name: partial(as_a_press, name) for name in Document(scope["doc"]).handlers()})


def as_a_press(name, *arguments):
    """Each call stands alone, so that each write is its own step of undo."""
    return Document(scope["doc"]).handlers()[name](*arguments)


def script(code):
    scope["result"] = None
    exec(code, scope)
    return scope["result"]


channel = Channel(sys.stdin.buffer, sys.stdout.buffer, {"load": load, "close": close, "script": script})
try:
    channel.serve()
except ClosedError:
    close()
    desktop.terminate()
