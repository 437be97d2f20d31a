# shellcheck shell=sh
# With no Node at all nothing can be judged. A session that may have a role is refused all but reading; any other is
# left alone. This is the look that locate.cjs takes, with nothing but the shell and git.
event=
while IFS= read -r line || [ -n "$line" ]; do event=$event$line; done

# Quotes inside the event's texts are escaped, so only a real key fits.
field() {
  case $event in *\"$1\":*) value=${event#*\"$1\":} && value=${value#*\"} && echo "${value%%\"*}" ;; esac
}

names_agent() {
  case $2 in mault:*) return 0 ;; esac
  set -f
  listing=
  while IFS= read -r line || [ -n "$line" ]; do
    case $line in *agents:*) listing=${line#*agents:} ;; *:*) listing= ;; *) [ -z "$listing" ] || listing=$line ;; esac
    for word in $(IFS=" ,[]{}\"'" && echo $listing); do
      # shellcheck disable=SC2254 # the word is a pattern
      case $2 in $word) return 0 ;; esac
    done
    case $line in *agents:) listing=- ;; esac
  done <"$1"
  return 1
}

has_role() {
  [ -z "$MAULT_SESSION$GEMINI_CLI_MAULT_SESSION" ] || return 0
  case $(field command_name) in mault:zone | mault:allow | mault:resume | mault:init) return 0 ;; esac
  session=$(field session_id) agent=$(field agent_type)
  for folder in "${CLAUDE_PROJECT_DIR:-.}" "$(field cwd)"; do
    top=$(git -C "$folder" rev-parse --show-toplevel 2>/dev/null) || continue
    common=$(git -C "$folder" rev-parse --path-format=absolute --git-common-dir)
    policy=${common%/.git}/.mault/policy.yaml
    [ -f "$top/.mault/current-task.json" ] || [ -f "$common/mault/hosts/$session" ] && return 0
    [ -n "$agent" ] && [ -f "$policy" ] && names_agent "$policy" "$agent" && return 0
  done
  return 1
}

has_role || exit 0
refusal='BLOCKED [error] mault cannot find Node, so it cannot judge this session.
Instead: stop, and ask a person to install Node 20 or later and run mault init, or to open the client from a terminal that has it. You can still read files.'
case $1 in
  *session-start.cjs) echo "$refusal" && exit 0 ;;
  *pre-tool-use.cjs) case $(field tool_name) in Read | Grep | Glob) exit 0 ;; esac ;;
  *user-prompt-expansion.cjs) case $(field command_name) in mault:*) ;; *) exit 0 ;; esac ;;
  *codex.cjs | *copilot.cjs | *gemini.cjs)
    case $(field hook_event_name) in PreToolUse | BeforeTool) ;; *) exit 0 ;; esac
    case $(field tool_name) in Read | Grep | Glob | read_file | grep_search | glob) exit 0 ;; esac
    ;;
  *) exit 0 ;;
esac
# After exit 2, Copilot's model would not read why.
case $1 in
  *copilot.cjs)
    printf '{"permissionDecision":"deny","permissionDecisionReason":"%s\\nInstead:%s"}\n' "${refusal%?Instead:*}" "${refusal#*Instead:}"
    exit 0
    ;;
esac
echo "$refusal" >&2
exit 2
