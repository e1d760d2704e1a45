#!/usr/bin/env bash
# Makes the manual's pictures from the real window.
# Usage: regenerate.sh [TROPHIC_BINARY]
set -euo pipefail

images=$(cd "$(dirname "$0")" && pwd)
if [[ -z ${IS_UNDER_XVFB:-} ]]; then
    "$images/../../.ci/install" xvfb xauth xdotool imagemagick
    (($#)) || (cd "$images/../.." && cargo build --release)
    IS_UNDER_XVFB=1 exec xvfb-run --auto-servernum --server-args='-screen 0 1280x720x24' \
        "$0" "${1:-$images/../../target/release/trophic}"
fi

home=$(mktemp -d)
XDG_CONFIG_HOME=$home XDG_STATE_HOME=$home env -u WAYLAND_DISPLAY WINIT_X11_SCALE_FACTOR=1 "$1" lu2018-fig2 &
program=$!
trap 'kill "$program"; rm -rf "$home"' EXIT
window=$(timeout 60 xdotool search --sync --onlyvisible --name 'trophic$')

capture() {
    sleep 10
    import -window "$window" -strip "$images/$1.png"
}

xdotool windowmove "$window" 0 0 windowfocus "$window" mousemove 280 20
capture window
xdotool key ctrl+e
capture export
xdotool key Escape sleep 0.5 key ctrl+f
capture library
xdotool key Escape sleep 0.5 key ctrl+p sleep 0.5 key F5 sleep 0.5 key Right
capture presentation
"$1" export wang-feng-two-fates --plot time,map --size page --dpi 150 --equations -o "$images/figure.png"
