#!/bin/sh
# Adds this copy of MaintOpt to the user's application menu.
exec "$(dirname "$0")/maintopt-gui" --add-to-menu
