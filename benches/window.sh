#!/usr/bin/env bash
# Times the real window under Xvfb: its start, its frames during a drag, and its memory in a long run.
# Usage: window.sh TROPHIC_BINARY
set -euo pipefail

if [[ -z ${IS_UNDER_XVFB:-} ]]; then
    "$(dirname "$0")/../.ci/install" xvfb xauth xdotool
    IS_UNDER_XVFB=1 exec xvfb-run --auto-servernum --server-args='-screen 0 1280x720x24' "$0" "$@"
fi

trophic=$1
work=$(mktemp -d)
program=
export XDG_CONFIG_HOME=$work TROPHIC_FRAME_LOG=$work/frames WINIT_X11_SCALE_FACTOR=1
unset WAYLAND_DISPLAY
trap 'kill "$program" 2>/dev/null || true; rm -rf "$work"' EXIT

start() {
    [[ -z $program ]] || { kill "$program" && wait "$program"; } || true
    rm -f "$TROPHIC_FRAME_LOG"
    local began
    began=$(date +%s%N)
    XDG_STATE_HOME=$(mktemp -d -p "$work") "$trophic" "$@" &
    program=$!
    until [[ -s $TROPHIC_FRAME_LOG ]]; do sleep 0.005; done
    echo "$*: first frame after $((($(date +%s%N) - began) / 1000000)) ms"
    window=$(xdotool search --sync --onlyvisible --pid "$program" --all --name 'trophic$')
    xdotool windowmove "$window" 0 0 windowfocus "$window"
}

# Of the frames since `skipped`. The second column takes in the toolkit's painting.
frames() {
    for column in 1 2; do
        tail -n "+$((skipped + 1))" "$TROPHIC_FRAME_LOG" | cut -d ' ' -f "$column" | sort -n |
            awk -v name="$([[ $column == 1 ]] && echo 'laying out' || echo 'with painting')" '{ ms[NR] = $1 }
                END { printf "  %d frames, %s: median %.1f ms, 99%% %.1f ms\n", NR, name, ms[int(NR / 2) + 1], ms[int(0.99 * NR) + 1] }'
    done
}

drag() {
    skipped=$(wc -l <"$TROPHIC_FRAME_LOG")
    xdotool mousemove 150 "$1" sleep 0.3 mousedown 1
    for step in $(seq 400); do xdotool mousemove $((130 + step % 80)) "$1" sleep 0.016; done
    xdotool mouseup 1
    frames
}

start lu2018-fig2
sleep 2
drag 590

start lu2018-fig1 --until 1e6
skipped=0
for step in $(seq 400); do xdotool mousemove $((500 + step)) 300 sleep 0.03; done
frames
xdotool click --repeat 60 --delay 30 4 sleep 2
awk '/VmHWM/ { printf "  at most %.0f MB, after zooming in\n", $2 / 1024 }' "/proc/$program/status"
