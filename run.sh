#!/usr/bin/env bash
# ./run.sh            marks a sample
# ./run.sh test       runs the tests; further arguments go to pytest
# ./run.sh ARGS...    runs smtdiac ARGS
# The first use makes .venv with $PYTHON (default python3) and compiles the core.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
venv=$root/.venv

# Installs the project with some extras, unless that was done for these very sources.
install() {
  local extras=$1 sources
  sources=$(cd "$root" && find pyproject.toml lattices -type f | LC_ALL=C sort | xargs cat | cksum)
  [ "$(cat "$venv/installed$extras" 2>/dev/null)" = "$sources" ] && return
  if [ ! -x "$venv/bin/pip" ]; then
    "${PYTHON:-python3}" -c 'import sys; sys.exit(sys.version_info < (3, 11))' ||
      { echo "smtdiac needs Python 3.11 or later: set PYTHON to one" >&2; exit 1; }
    "${PYTHON:-python3}" -m venv "$venv"
  fi
  echo "Setting up .venv and compiling the core. The first time takes a few minutes." >&2
  # With the build tools in .venv, a later install compiles only what has changed.
  "$venv/bin/pip" install --quiet scikit-build-core nanobind cmake ninja >&2
  PATH=$venv/bin:$PATH "$venv/bin/pip" install --quiet --no-build-isolation \
    --editable "$root$extras" --config-settings=build-dir="$venv/build" >&2
  echo "$sources" | tee "$venv/installed" >"$venv/installed$extras"
}

if [ "${1:-}" = test ]; then
  install "[test]"
  cd "$root"
  exec "$venv/bin/python" -m pytest "${@:2}"
fi
install ""
if [ $# -eq 0 ]; then
  sample="ذهب الولد إلى المدرسة، وقرأ كتابا جديدا عن تاريخ العلوم."
  echo "$sample"
  set -- diacritize --text "$sample"
fi
exec "$venv/bin/smtdiac" "$@"
