"""Puts the jars of the checkout into the wheel, and builds them first if they are stale."""

import os
import runpy
import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

HERE = Path(__file__).resolve().parent


class BuildWithJars(build_py):
    def run(self) -> None:
        super().run()
        if os.name == "posix":
            subprocess.run([HERE.parent / "fastlssm", "--version"], check=True)
        folder = Path(self.build_lib, "fastlssm", "jars")
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        jars = runpy.run_path(str(HERE / "src/fastlssm/_jars.py"))["find"]()
        for file in [*jars, HERE.parent / "LICENSE", HERE.parent / "NOTICE"]:
            shutil.copy(file, folder)


setup(cmdclass={"build_py": BuildWithJars})
