#!/bin/sh
# Adds this copy of MaintOpt to the user's application menu.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
menu="${XDG_DATA_HOME:-$HOME/.local/share}/applications"
mkdir -p "$menu"
escaped=$(printf '%s' "$here" | sed 's/[&|\\]/\\&/g')
sed "s|/opt/MaintOpt|$escaped|" "$here/maintopt.desktop" > "$menu/maintopt.desktop"
echo "Added $menu/maintopt.desktop"
