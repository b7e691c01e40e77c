#!/bin/sh
# Starts wine with its addresses not randomised. Otherwise Debian's wine fails about one start in
# 3,000, before it loads the program: an address that Windows fixes is already taken. With
# WINEDEBUG=-all that is a status of 1 and no word. Some containers forbid setarch -R.
wine=/usr/lib/wine/wine64
setarch -R true 2> /dev/null && exec setarch -R "$wine" "$@"
exec "$wine" "$@"
