#!/bin/bash
# Takes the client's place. It notes how it was opened, then runs the shell script that the test wrote for its role.
[ "$*" != --version ] || exec echo "${CLIENT_VERSION-2.1.353 (Claude Code)}"

IFS= read -r -d '' record <"$MAULT_ROOT/.mault/sessions/$MAULT_SESSION.json"
[[ $record =~ \"role\":\ *\"([^\"]+)\" ]] || exit 70
role=${BASH_REMATCH[1]}
{
  printf '%s\0' "$record" "$PWD" $# "$@"
  for name in $(compgen -e); do printf '%s\0' "$name=${!name}"; done
} >"$STAGE/opening.$$"
echo $$ >>"$STAGE/openings"

[ ! -e "$STAGE/$role.jsonl" ] || cat "$STAGE/$role.jsonl"

code=0
if [ -e "$STAGE/$role.sh" ]; then
  # A shell would put an interrupt off until its command has ended.
  trap 'trap - INT; kill -INT $$' INT
  sh "$STAGE/$role.sh" >&2 &
  wait $!
  code=$?
fi

# A script that leaves a number of seconds in this file has met a usage limit that lasts so long.
if seconds=$([ -e "$STAGE/outage" ] && cat "$STAGE/outage"); then
  rm -f "$STAGE/outage"
  printf '{"type":"rate_limit_event","rate_limit_info":{"status":"rejected","resetsAt":%s}}\n' $(($(date +%s) + 1 + seconds))
  echo '{"type":"result","is_error":true,"total_cost_usd":0,"api_error_status":429}'
  exit 1
fi
[ $code = 0 ] && failed=false || failed=true
printf '{"type":"result","is_error":%s,"total_cost_usd":%s,"result":"All done."}\n' $failed "${COST-0.25}"
exit $code
