#!/usr/bin/env bash
# Stands in for `sh -c LINE` in a check and in the package scripts that it runs, so that a failure behind a pipe counts.
_mault_shell=$0
case $2 in *'|'*) ;; *) exec /bin/sh "$@" ;; esac
_mault_flags=${1//[^eux]/} _mault_line=$2
shift $(($# > 2 ? 3 : 2))

# A broken pipe is no verdict: a reader that stops early takes the rest of its input, and `yes` may be cut off.
# One that is given a file has not read the pipe, which may feed a loop around it.
_mault_reader() {
  command "$@" || return
  [ -p /dev/stdin ] || return 0
  local word
  for word in "${@:2}"; do [[ -e $word || $word = -[rR]* || $word = BEGIN* ]] && return 0; done
  command head -c 268435456 >/dev/null
}
for _mault_name in head grep sed awk; do eval "$_mault_name() { _mault_reader $_mault_name \"\$@\"; }"; done
yes() { command yes "$@" || :; }

# A shell that the line starts for a pipe of its own is this one too.
_mault_starter() {
  local words=("$@") at
  for ((at = 0; at + 2 < $#; at++)); do
    if [[ ${words[at]} =~ (^|/)(ba|da)?sh$ && ${words[at + 1]} =~ ^-[a-z]*c$ && ${words[at + 2]} = *'|'* ]]; then
      set -- "${words[@]:0:at}" "$BASH" "$_mault_shell" "${words[@]:at+1}"
      break
    fi
  done
  command "$@"
}
for _mault_name in {,/bin/,/usr/bin/}{sh,bash,dash} env nice timeout; do
  eval "function $_mault_name { _mault_starter $_mault_name \"\$@\"; }"
done

set -o pipefail ${_mault_flags:+"-$_mault_flags"}
eval "$_mault_line"
