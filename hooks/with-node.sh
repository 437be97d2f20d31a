# shellcheck shell=sh
# Runs the entry script in $1 with some Node. A client opened from a desktop often has none on its PATH.
# The client's own shell reads this file, so that no further process starts.
hooks=${1%[\\/]*}

# The one that mault init or the first build ran on comes first: a project may put an older one on the PATH.
node=
[ -f "$hooks/../dist/node-path" ] && IFS= read -r node <"$hooks/../dist/node-path"
if command -v node >/dev/null 2>&1; then
  [ -x "$node" ] || node=node
  exec "$node" "$1"
fi

if [ ! -x "$node" ]; then
  node=
  data=${XDG_DATA_HOME:-$HOME/.local/share}
  # The last one found is taken, which in each folder is the highest version.
  for found in /usr/bin/node /usr/local/bin/node /opt/homebrew/bin/node /snap/bin/node "$HOME/.nix-profile/bin/node" \
    "$HOME"/.volta/tools/image/node/[2-9]*/bin/node \
    "$HOME"/.asdf/installs/nodejs/[2-9]*/bin/node \
    "$HOME"/.nodenv/versions/[2-9]*/bin/node \
    "$data"/mise/installs/node/[2-9]*/bin/node \
    "$data"/fnm/node-versions/v[2-9][0-9]*/installation/bin/node \
    "$HOME"/Library/"Application Support"/fnm/node-versions/v[2-9][0-9]*/installation/bin/node \
    "${NVM_DIR:-$HOME/.nvm}"/versions/node/v[2-9][0-9]*/bin/node; do
    [ -x "$found" ] && node=$found
  done
fi

if [ -n "$node" ]; then
  # load.cjs passes the folder on to a session with a role, whose agent must be able to run mault.
  export MAULT_NODE_FOLDER="${node%/*}"
  exec "$node" "$1"
fi
. "$hooks/without-node.sh"
