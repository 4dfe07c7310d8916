#!/usr/bin/env bash
# Checks the code that is not C#. Usage: scripts/lint.sh [javascript] [shell] [python]
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/tools.sh
source scripts/tools.sh
pages=firmware-host/Edge.Console/pages
tools=artifacts/lint

# Debian 12's versions. Another may find more or less, so CI accepts only these.
pinned() {
  local program=$1 version=$2
  [[ $("$program" --version) != *"$version"* ]] || return 0
  [ -z "${CI:-}" ] || fail "$program is not version $version, which scripts/lint.sh pins."
  echo "Note: CI uses $program $version, and may find other faults."
}

sources() {
  find . \( -name artifacts -o -name .git \) -prune -o -type f \( "$@" \) -print
}

check_javascript() {
  step "Checking the JavaScript"
  need node:nodejs npm
  if ! cmp -s scripts/lint/package-lock.json "$tools/installed.json"; then
    install -D -m 644 -t "$tools" scripts/lint/package{,-lock}.json
    npm ci --prefix "$tools" --ignore-scripts --no-audit --no-fund --loglevel error >/dev/null
    cp scripts/lint/package-lock.json "$tools/installed.json"
  fi
  cp scripts/lint/eslint.config.js "$tools"
  "$tools/node_modules/.bin/tsc" -p "$pages/jsconfig.json"
  "$tools/node_modules/.bin/eslint" --config "$tools/eslint.config.js" --max-warnings 0 "$pages"
}

check_shell() {
  step "Checking the scripts"
  need shellcheck
  pinned shellcheck 0.9.0
  sources -name '*.sh' -o -path ./.ci/run -o -path './packaging/debian/p*' | xargs shellcheck --external-sources
}

check_python() {
  step "Checking the Python"
  need /usr/bin/flake8:flake8 /usr/bin/mypy:mypy
  pinned /usr/bin/flake8 5.0.4
  pinned /usr/bin/mypy 1.0.1
  sources -name '*.py' | xargs /usr/bin/flake8 --max-line-length 140
  sources -name '*.py' -not -path './tests/*' | xargs --no-run-if-empty /usr/bin/mypy --strict --no-error-summary --cache-dir "$tools/mypy"
}

[ $# -gt 0 ] || set -- javascript shell python
for check in "$@"; do
  case $check in
    javascript) check_javascript ;;
    shell) check_shell ;;
    python) check_python ;;
    *) fail "there is no check '$check'. Choose among javascript, shell and python." ;;
  esac
done
