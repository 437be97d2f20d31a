#!/bin/sh
# Does what code-server's own install script would, but compiles only the two modules that do not come built.
set -eu
cd "$(dirname "$0")"
quiet='--ignore-scripts --no-audit --no-fund'
npm ci $quiet
node24="$PWD/node_modules/node-linux-$(node -p process.arch)"
export PATH="$node24/bin:$PATH" npm_config_nodedir="$node24"
cd node_modules/code-server/lib/vscode
npm install --omit=dev $quiet
npm rebuild @vscode/spdlog @vscode/native-watchdog
cd extensions
npm install --omit=dev $quiet
