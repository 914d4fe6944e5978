# shellcheck shell=bash
# Builds a module when it is missing or stale. Sourced by the launchers of a checkout.

# Usage: build_if_stale ROOT MODULE DEPENDENCY...
build_if_stale() {
  local root=$1 module=$2 stamp=$1/$2/target/launcher.stamp part inputs=("$1/pom.xml")
  shift
  for part in "$@"; do inputs+=("$root/$part/pom.xml" "$root/$part/src/main"); done
  if [ -f "$stamp" ] && [ -z "$(find "${inputs[@]}" -newer "$stamp" -print -quit)" ]; then
    return
  fi
  if ! command -v mvn >/dev/null; then
    echo "error: cannot find mvn; building fastlssm needs Maven 3.8 or later" >&2
    exit 1
  fi
  echo "building fastlssm ..." >&2
  local log
  log=$(mktemp)
  if ! (cd "$root" && mvn -B -q package -Dquick -Dmaven.test.skip -pl "$module" -am) </dev/null >"$log" 2>&1; then
    cat "$log" >&2
    rm -f "$log"
    exit 1
  fi
  rm -f "$log"
  touch "$stamp"
}
