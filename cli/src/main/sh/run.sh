# shellcheck shell=bash
# Starts a JVM with the flags that the kernels want. Sourced by the launchers.

# Usage: run_fastlssm CLASS_PATH MAIN_CLASS [ARGUMENT...]
run_fastlssm() {
  local class_path=$1 main=$2 java=java terminal=false
  shift 2
  [ -z "${JAVA_HOME:-}" ] || java=$JAVA_HOME/bin/java
  if ! command -v "$java" >/dev/null; then
    echo "error: cannot find $java; fastlssm needs Java 17 or later on PATH or in JAVA_HOME" >&2
    exit 1
  fi
  [ ! -t 2 ] || [ "${TERM:-dumb}" = dumb ] || terminal=true
  # The native back end holds OpenBLAS to one thread. This saves it starting a pool first.
  export OPENBLAS_NUM_THREADS=1
  # In an ASCII locale, which is also what an uninstalled one gives, Java garbles other letters.
  case $(locale charmap 2>/dev/null) in ANSI_X3.4-1968 | '') export LC_ALL=C.UTF-8 ;; esac
  local given=" ${JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}"
  # G1 aligns the workspace (see Arena). A small young generation, in a heap that grows only as
  # needed, keeps the footprint near the data's.
  local collector=(-XX:+UseG1GC -XX:G1HeapRegionSize=2m -Xmn24m
    -XX:+UnlockExperimentalVMOptions -XX:G1ExpandByPercentOfAvailable=0 -XX:MaxHeapFreeRatio=100)
  # Vector code boxes every value until C2 has compiled it. So compile it early and once, and wait.
  local kernels='fastlssm.kernels.internal.backend.Vector*::*'
  local compiler=(-XX:CompileCommand=quiet "-XX:CompileCommand=CompileThresholdScaling,$kernels,0.02"
    "-XX:CompileCommand=BackgroundCompilation,$kernels,false"
    "-XX:CompileCommand=dontinline,$kernels"
    # So early, a call can still look cold, and one that is not inlined would box for good.
    '-XX:CompileCommand=inline,fastlssm.kernels.internal.backend.Simd::*')
  # Unrolling, strip-mining and deep inlining cost more compile time than they save in one run.
  local defaults=(-XX:-UseCountedLoopSafepoints -XX:LoopUnrollLimit=0 -XX:InlineSmallCode=600
    -XX:FreqInlineSize=120 -XX:MaxRAMPercentage=75 -XX:-UsePerfData -Xlog:disable)
  [ "$(uname)" != Linux ] || defaults+=(-XX:+UseTransparentHugePages)
  # The JVM does not start with two collectors, or with a first heap larger than its limit. A file
  # of options may hold either.
  case $given in
    *Use*GC* | *-Xm[sn]* | *' @'* | *VMOptionsFile* | *-XX:Flags*) ;;
    *-Xmx* | *HeapSize* | *RAM*) defaults+=("${collector[@]}") ;;
    *) defaults+=("${collector[@]}" -Xms64m) ;;
  esac
  # The command line would override the environment, so a default that the user has set is left out.
  local own=("-Dfastlssm.terminal=$terminal") flag name
  for flag in "${defaults[@]}"; do
    name=${flag#-XX:} && name=${name#[+-]} && name=${name%%[=:]*}
    [[ $name != Unlock* && $given == *"$name"* ]] || own+=("$flag")
  done
  if [ "$main" = fastlssm.cli.Main ] && [ -e /dev/fd/2 ]; then
    # See StandardError.
    exec 9>&2 2> >(drop_incubator_warning >&9)
    own+=(-Dfastlssm.stderr=9 --add-opens=java.base/java.io=ALL-UNNAMED)
  fi
  # shellcheck disable=SC2086 # JAVA_OPTS holds several words.
  exec "$java" --add-modules=jdk.incubator.vector --enable-native-access=ALL-UNNAMED \
    "${compiler[@]}" "${own[@]}" ${JAVA_OPTS:-} -cp "$class_path" "$main" "$@"
}

# Copies its input line by line. Not every grep can do so without buffering.
drop_incubator_warning() {
  local LC_ALL=C line
  while IFS= read -r line || [ -n "$line" ]; do
    [[ $line == 'WARNING: Using incubator modules'* ]] || printf '%s\n' "$line"
  done
}
