#!/usr/bin/env bash
# Opens the real window on the current X display, drags a slider, and checks what is drawn.
# Then kills it with unsaved work, gets that back, and has another program read a figure.
# Usage: window.sh TROPHIC_BINARY
set -euo pipefail

work=$(mktemp -d)
binary=$1
program=
export XDG_CONFIG_HOME=$work XDG_STATE_HOME=$work WINIT_X11_SCALE_FACTOR=1
unset WAYLAND_DISPLAY
trap 'kill "$program" 2>/dev/null || true; rm -rf "$work"' EXIT

fail() {
    echo "window test failed: $1" >&2
    exit 1
}

# Waits up to a minute for a command to succeed.
eventually() {
    for _ in $(seq 200); do
        "$@" && return
        sleep 0.3
    done
    return 1
}

start() {
    "$binary" lu2018-fig1 &
    program=$!
    window=$(timeout 60 xdotool search --sync --onlyvisible --pid "$program" --all --name 'trophic$') || fail "no window opened"
    xdotool windowmove "$window" 0 0 windowfocus "$window" mousemove 280 20
}

card_is() { [[ $(import -window "$window" -crop 1x1+292+100 -depth 8 txt:-) == *"#$1"* ]]; }
capture_plot() { import -window "$window" -crop 420x340+340+220 +repage "$work/$1.png"; }
changed_pixels() { compare -metric AE "$work/$1.png" "$work/$2.png" null: 2>&1 || true; }
processor_ticks() { awk '{ print $14 + $15 }' "/proc/$program/stat"; }

is_at_rest() {
    local before
    before=$(processor_ticks)
    sleep 1.5
    [[ $(processor_ticks) == "$before" ]]
}

persists=EAF7F2
dies_out=F4F0FB
start
eventually card_is "$persists" || fail "the verdict is not 'persists'"
eventually is_at_rest || fail "the window uses the processor when it is left alone"
capture_plot before
capture_plot again
(($(changed_pixels before again) == 0)) || fail "the picture changes by itself"

# The juveniles' death rate, from 0.1 to its end.
xdotool mousemove 37 590 sleep 0.4 mousedown 1 sleep 0.4 mousemove 150 590 sleep 0.4 mousemove 240 590 sleep 0.4 mouseup 1
xdotool sleep 0.4 mousemove 280 20 sleep 0.4
# And the time to mature, from 2 to 6.
xdotool mousemove 58 635 sleep 0.4 mousedown 1 sleep 0.4 mousemove 142 635 sleep 0.4 mouseup 1 sleep 0.4 mousemove 280 20
eventually card_is "$dies_out" || fail "the verdict did not follow the drag"
eventually is_at_rest || fail "the window does not come to rest after a drag"
capture_plot after
(($(changed_pixels before after) > 1000)) || fail "the curves did not follow the drag"

xdotool key ctrl+z sleep 0.4 key ctrl+z
eventually card_is "$persists" || fail "undo did not bring the verdict back"

xdotool key ctrl+shift+e
clipboard_has_figure() { [[ $(timeout 5 xclip -selection clipboard -target image/png -out 2>/dev/null | identify -format '%wx%h' - 2>/dev/null) == 1920x1080 ]]; }
eventually clipboard_has_figure || fail "the figure did not reach the clipboard"
xdotool key ctrl+l
clipboard_has_latex() { [[ $(timeout 5 xclip -selection clipboard -out 2>/dev/null) == *'\frac{b \,x \,y}'* ]]; }
eventually clipboard_has_latex || fail "the equations did not reach the clipboard"

xdotool key ctrl+y sleep 0.4 key ctrl+y
eventually card_is "$dies_out" || fail "redo did not bring the verdict back"
eventually is_at_rest || fail "the window does not come to rest after a redo"
kill -KILL "$program"
wait "$program" 2>/dev/null || true
start
eventually is_at_rest || fail "the second window does not come to rest"
card_is "$persists" && fail "the unsaved work was not offered"
xdotool key Return
eventually card_is "$dies_out" || fail "the unsaved work did not come back"

title='R < 1 & "τ"'
"$binary" export lu2018-fig1 --title "$title" -o "$work/figure.pdf"
[[ $(pdftotext "$work/figure.pdf" -) == "$title"* ]] || fail "the title of a PDF is not text"

# An empty file of a library's name hides it.
for library in libxkbcommon-x11.so.0:libxkbcommon-x11-0 libXcursor.so.1:libxcursor1; do
    hiding=$(mktemp -d -p "$work")
    touch "$hiding/${library%:*}" "$hiding/${library%.*:*}"
    complaint=$(LD_LIBRARY_PATH=$hiding timeout 60 "$binary" 2>&1) && fail "the window opened without ${library%:*}"
    [[ $complaint == *"${library#*:}"* && $complaint != *panicked* ]] || fail "without ${library%:*}: $complaint"
done
echo "window test: a drag, undo, the clipboard, recovery after a kill, a PDF and a missing library all work"
