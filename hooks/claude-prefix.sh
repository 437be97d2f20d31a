#!/bin/sh
# Claude Code's shell prefix in a session with walls: it gets each line that the client would run, and starts no
# program but the one that runs it.

# Hooks, the status line and MCP servers come here too, and stay outside. The client gives them this variable, and ends
# every line of a tool by noting its folder. A command has a say in neither.
case $1 in
*' && pwd -P >| '*) ;;
*)
  if [ -n "$CLAUDE_PROJECT_DIR" ]; then
    [ -z "$MAULT_THEIR_PREFIX" ] || exec /bin/sh -c "exec $MAULT_THEIR_PREFIX \"\$1\"" sh "$1"
    # A server is one program, and must be the client's own child to end with it. Only hooks are told the client's id.
    [ -n "$CLAUDE_PID" ] || exec /bin/sh -c "exec $1"
    exec /bin/sh -c "$1"
  fi
  ;;
esac

if [ -n "$MAULT_THEIR_PREFIX" ]; then
  set -- /bin/sh -c "exec $MAULT_THEIR_PREFIX \"\$1\"" sh "$1"
else
  set -- "${SHELL:-bash}" -c "$1"
fi
# Each is one exec of bubblewrap, written by src/walls/session.ts.
for table in "$MAULT_WALLS"/tables/*.sh; do
  [ -f "$table" ] && . "$table"
done
echo "mault: this session's walls are gone, so no command can run. A person must start a new session." >&2
exit 126
