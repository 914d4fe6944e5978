"""Finds the jars, in an installed wheel or in a built checkout."""

from pathlib import Path

# The command line's jars that Python does without. None of those left is for one platform only.
_UNUSED = ("picocli", "fastlssm-native", "openblas", "blas", "lapack", "arpack", "jna")


def find() -> list[Path]:
    package = Path(__file__).resolve().parent
    for folder in (package / "jars", package / "../../../cli/target/lib"):
        jars = [jar for jar in sorted(folder.glob("*.jar")) if not jar.name.startswith(_UNUSED)]
        if jars:
            return jars
    raise RuntimeError(
        "fastlssm's jars are not built; run 'mvn package -DskipTests -pl cli -am' in the checkout"
    )
