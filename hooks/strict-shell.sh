#!/usr/bin/env bash
# Stands in for `sh -c LINE` in a check and in the package scripts that it runs, so that a failure behind a pipe counts.
case $2 in *'|'*) ;; *) exec /bin/sh "$@" ;; esac
_mault_shell=$0 _mault_line=$2
shift $(($# > 2 ? 3 : 2))

# A broken pipe is no verdict: readers that stop early take the rest of their input, and `yes` may be cut off.
_mault_reader() {
  command "$@"
  set -- $?
  [ -p /dev/stdin ] && command head -c 268435456 >/dev/null
  return "$1"
}
head() { _mault_reader head "$@"; }
grep() { _mault_reader grep "$@"; }
yes() { command yes "$@" || :; }

_mault_inner() {
  if [[ $2 = -c && $3 = *'|'* ]]; then "$BASH" "$_mault_shell" "${@:2}"; else command "$@"; fi
}
sh() { _mault_inner sh "$@"; }
bash() { _mault_inner bash "$@"; }

set -o pipefail
eval "$_mault_line"
