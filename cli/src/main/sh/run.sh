# shellcheck shell=bash
# Starts a JVM with the flags that the kernels want. Sourced by the launchers.

# The class-data archive that run_fastlssm starts from, if any. See archive_classes.
class_archive=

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
  # Otherwise glibc keeps the largest scratch space that the compiler ever needed.
  export MALLOC_MMAP_THRESHOLD_=${MALLOC_MMAP_THRESHOLD_:-65536}
  # In an ASCII locale, which is also what an uninstalled one gives, Java garbles other letters.
  case $(locale charmap 2>/dev/null) in ANSI_X3.4-1968 | '') export LC_ALL=C.UTF-8 ;; esac
  local given=" ${JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}"
  # G1 aligns the workspace (see Arena). A small young generation, in a heap that grows and shrinks
  # with the data, keeps the footprint near theirs. Smaller regions waste more beside long columns.
  local collector=(-XX:+UseG1GC -XX:G1HeapRegionSize=4m -Xmn32m
    -XX:+UnlockExperimentalVMOptions -XX:G1ExpandByPercentOfAvailable=0 -XX:GCTimeRatio=0
    -XX:MinHeapFreeRatio=0 -XX:MaxHeapFreeRatio=0
    # So tight a heap always looks nearly full, and would be marked again and again.
    -XX:-G1UseAdaptiveIHOP -XX:InitiatingHeapOccupancyPercent=95)
  # Before Java 20, it would also be collected before every step of its growth.
  local release older='JAVA_VERSION="1[789]'
  release=$(readlink -f "$(command -v "$java")") || true
  release=${release%/bin/java}/release
  if [ -f "$release" ] && [[ $(<"$release") =~ $older ]]; then
    collector+=(-XX:+UnlockDiagnosticVMOptions -XX:-G1UsePreventiveGC)
  fi
  # Vector code boxes every value until C2 has compiled it. So compile it early and once, and wait.
  local kernels='fastlssm.kernels.internal.backend.Vector*::*'
  local compiler=(-XX:CompileCommand=quiet "-XX:CompileCommand=CompileThresholdScaling,$kernels,0.008"
    "-XX:CompileCommand=BackgroundCompilation,$kernels,false"
    "-XX:CompileCommand=dontinline,$kernels"
    # The writers outnumber the cores, and would starve the compiler that they are waiting for.
    '-XX:CompileCommand=BackgroundCompilation,fastlssm.cli.output.*::*,false'
    '-XX:CompileCommand=BackgroundCompilation,fastlssm.cli.report.*::*,false')
  # Copying loops, strip-mining and deep inlining cost more compile time than they save in one run.
  local defaults=(-XX:-UseCountedLoopSafepoints -XX:LoopUnrollLimit=0 -XX:InlineSmallCode=600
    -XX:FreqInlineSize=120 -XX:MaxRAMPercentage=75 -XX:-UsePerfData -Xlog:disable)
  defaults+=(-XX:-PartialPeelLoop -XX:-LoopUnswitching -XX:-SplitIfBlocks)
  # Nor does C2 pay for code that is only lukewarm, or for compiling a loop both while it runs and
  # for its next call.
  defaults+=(-XX:Tier4InvocationThreshold=60000 -XX:Tier4MinInvocationThreshold=2
    -XX:Tier4CompileThreshold=400000 -XX:Tier4BackEdgeThreshold=3000000)
  # A profile counts from this share of those thresholds on, and a kernel boxes without its callees'.
  defaults+=(-XX:ProfileMaturityPercentage=1)
  # A long loop leaves the interpreter early, however busy the compilers are.
  defaults+=(-XX:Tier3BackEdgeThreshold=5000 -XX:Tier3LoadFeedback=100 -XX:Tier3DelayOn=1000)
  # The JVM does not start with two collectors, or with a lower limit above an upper one. A file
  # of options may hold either.
  case $given in
    *Use*GC* | *-Xm[sn]* | *HeapFreeRatio* | *' @'* | *VMOptionsFile* | *-XX:Flags*) ;;
    *-Xmx* | *HeapSize* | *RAM*) defaults+=("${collector[@]}") ;;
    *) defaults+=("${collector[@]}" -Xms128m) ;;
  esac
  # The command line would override the environment, so a default that the user has set is left out.
  local own=("-Dfastlssm.terminal=$terminal") flag name
  for flag in "${defaults[@]}"; do
    name=${flag#-XX:} && name=${name#[+-]} && name=${name%%[=:]*}
    [[ $name != Unlock* && $given == *"$name"* ]] || own+=("$flag")
  done
  case $given in
    *Archive* | *-Xshare* | *AOT* | *' @'* | *VMOptionsFile* | *-XX:Flags*) ;;
    *) [ ! -s "$class_archive" ] || own+=("-XX:SharedArchiveFile=$class_archive" -Xlog:cds=off) ;;
  esac
  if [ "$main" = fastlssm.cli.Main ] && [ -e /dev/fd/2 ]; then
    # See StandardError.
    exec 9>&2 2> >(drop_incubator_warning >&9)
    own+=(-Dfastlssm.stderr=9 --add-opens=java.base/java.io=ALL-UNNAMED)
  fi
  # shellcheck disable=SC2086 # JAVA_OPTS holds several words.
  exec "$java" --add-modules=jdk.incubator.vector --enable-native-access=ALL-UNNAMED \
    "${compiler[@]}" "${own[@]}" ${JAVA_OPTS:-} -cp "$class_path" "$main" "$@"
}

# Usage: archive_classes CLASS_PATH STAMP
# Saves the classes that a small fit loads, so that later runs map them ready made. There is an
# archive for each JVM, beside the file STAMP, and it is made again when STAMP is newer. The JVM
# ignores one that does not match its jars. A failure leaves an empty file, which is never used.
archive_classes() {
  local class_path=$1 stamp=$2 java work
  java=$(readlink -f "$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java")") || return 0
  local archive=${stamp%/*}/classes${java//[^[:alnum:]]/-}.jsa
  # The JVM reads a colon as the end of the name.
  [[ $archive != *:* ]] || return 0
  if ! [ "$archive" -nt "$stamp" ] || [ "$java" -nt "$archive" ]; then
    work=$(mktemp -d "$archive.XXXXXX" 2>/dev/null) || return 0
    (
      trap 'rm -rf "$work"' EXIT
      unset JAVA_OPTS JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS
      made=$work/classes.jsa
      (cd "$work" && fit_small_table "$class_path") && [ -s "$made" ] || {
        rm -f "$made" && : >"$made"
      }
      # Another run must never map half an archive.
      mv -f "$made" "$archive"
    ) </dev/null >/dev/null 2>&1 || true
  fi
  class_archive=$archive
}

# Writes classes.jsa into the current folder.
fit_small_table() {
  (run_fastlssm "$1" fastlssm.cli.Main simulate weather --steps 1000 --hide --out wide.csv) &&
    cut -d , -f 1-6 wide.csv >small.csv &&
    JAVA_OPTS=-XX:ArchiveClassesAtExit=classes.jsa &&
    run_fastlssm "$1" fastlssm.cli.Main fit small.csv --backend vector --dim 2 --iterations 2 \
      --out results
}

# Copies its input line by line. Not every grep can do so without buffering.
drop_incubator_warning() {
  local LC_ALL=C line
  while IFS= read -r line || [ -n "$line" ]; do
    [[ $line == 'WARNING: Using incubator modules'* ]] || printf '%s\n' "$line"
  done
}
