#!/bin/sh
# Installs code-server and the Node that it needs. Its own install script would compile many modules that we can spare.
set -eu
cd "$(dirname "$0")"
npm ci --ignore-scripts
npm rebuild node
PATH="$PWD/node_modules/.bin:$PATH"
node_headers=$(echo "$PWD"/node_modules/node/node_modules/node-*64)

cd node_modules/code-server/lib/vscode
for folder in . extensions; do
  (cd "$folder" && npm install --omit=dev --ignore-scripts --no-audit --no-fund)
done
# Without this one, the Output panel stays empty.
npm_config_nodedir="$node_headers" npm rebuild @vscode/spdlog
