"""Starts the JVM, and turns Java's errors and long waits into Python's."""

import contextlib
import os
import shlex
import threading
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

import jpype

from . import _jars

# The launcher, run.sh, explains these. -Xrs leaves Ctrl-C to Python.
_KERNELS = "fastlssm.kernels.internal.backend.Vector*::*"
FLAGS = (
    "--add-modules=jdk.incubator.vector",
    "--enable-native-access=ALL-UNNAMED",
    "-XX:CompileCommand=quiet",
    f"-XX:CompileCommand=CompileThresholdScaling,{_KERNELS},0.008",
    f"-XX:CompileCommand=BackgroundCompilation,{_KERNELS},false",
    f"-XX:CompileCommand=dontinline,{_KERNELS}",
    "-XX:-UseCountedLoopSafepoints",
    "-XX:LoopUnrollLimit=0",
    "-XX:InlineSmallCode=600",
    "-XX:FreqInlineSize=120",
    "-XX:-PartialPeelLoop",
    "-XX:-LoopUnswitching",
    "-XX:-SplitIfBlocks",
    "-XX:Tier3BackEdgeThreshold=5000",
    "-XX:Tier3LoadFeedback=100",
    "-XX:Tier3DelayOn=1000",
    "-XX:Tier4InvocationThreshold=60000",
    "-XX:Tier4MinInvocationThreshold=2",
    "-XX:Tier4CompileThreshold=400000",
    "-XX:Tier4BackEdgeThreshold=3000000",
    "-XX:ProfileMaturityPercentage=1",
    "-XX:MaxRAMPercentage=75",
    "-Xrs",
)

# Debian's JPype keeps its own jar here, and does not always find it.
_DEBIAN_JPYPE = Path("/usr/share/java/org.jpype.jar")

_lock = threading.Lock()
_started_in: list[int] = []


def java(name: str) -> Any:
    """Returns a Java class. The first call starts the JVM, or joins one that is running."""
    with _lock:
        if not _started_in:
            _start()
            _started_in.append(os.getpid())
    if _started_in != [os.getpid()]:
        raise RuntimeError("a JVM does not survive a fork; use the 'spawn' start method")
    return jpype.JClass(name)


def _start() -> None:
    jars = [str(jar) for jar in _jars.find()]
    if jpype.isJVMStarted():
        for jar in jars:
            jpype.addClassPath(jar)
        modules = jpype.JClass("java.lang.ModuleLayer").boot()
        if modules.findModule("jdk.incubator.vector").isEmpty():
            warnings.warn(f"the JVM was started without {FLAGS[0]}, so fastlssm runs without SIMD")
        return
    if str(jpype.__file__).startswith("/usr/lib/") and _DEBIAN_JPYPE.exists():
        jars.append(str(_DEBIAN_JPYPE))
    given = shlex.split(os.environ.get("JAVA_OPTS", ""))
    try:
        jpype.startJVM(*FLAGS, *given, classpath=jars, convertStrings=True, interrupt=False)
    except (jpype.JVMNotFoundException, OSError) as error:
        raise RuntimeError(f"fastlssm needs Java 17 or later; set JAVA_HOME ({error})") from error


@contextlib.contextmanager
def translated() -> Iterator[None]:
    """Raises Java's errors as Python's, with their messages."""
    try:
        yield
    except jpype.JException as error:
        for name, kind in (
            ("java.lang.OutOfMemoryError", MemoryError),
            ("java.nio.file.NoSuchFileException", FileNotFoundError),
            ("java.io.IOException", OSError),
            ("java.lang.RuntimeException", ValueError),
        ):
            if isinstance(error, java(name)):
                raise kind(str(error.getMessage())) from None
        raise


def interruptibly(work: Callable[[], Any], cancel: Callable[[], None] = lambda: None) -> Any:
    """Runs a long call on another thread, since Python takes Ctrl-C only between its own steps."""
    pool = ThreadPoolExecutor(1)
    try:
        future = pool.submit(work)
        while not wait([future], timeout=0.1).done:
            pass
        with translated():
            return future.result()
    except KeyboardInterrupt:
        cancel()
        raise
    finally:
        pool.shutdown(wait=False)


def path(file: str | os.PathLike[str]) -> Any:
    # The JVM's working directory does not follow Python's.
    return java("java.io.File")(os.path.abspath(file)).toPath()
