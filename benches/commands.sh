#!/usr/bin/env bash
# Times whole commands: a long run beside R's deSolve, a map, and how cost grows with the horizon and the input.
# Usage: commands.sh TROPHIC_BINARY
set -euo pipefail

trophic=$(realpath "$1")
benches=$(cd "$(dirname "$0")" && pwd)
"$benches/../.ci/install" time r-cran-desolve r-base-dev
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# The processor time, the time on the clock and the memory of the best of three runs.
measure() {
    local name=$1
    shift
    for _ in 1 2 3; do
        /usr/bin/time --format '%U %S %e %M' --output taken "$trophic" "$@" >out.csv
        awk '{ print $1 + $2, $3, $4 / 1024 }' taken
    done | sort -n | awk -v name="$name" 'NR == 1 { printf "%-44s %6.2f s of processor %6.2f s %5.0f MB\n", name, $1, $2, $3 }'
}

# The run repeats every 2 pi in the end, so a tight run to t = 200 is the reference for the last row.
late=$(awk 'BEGIN { printf "%.17g", 200 + 15883 * 8 * atan2(1, 1) }')
"$trophic" run lu2018-fig1 --tol 1e-13 --at 200 | tail -n 1 >reference.csv
error() { tail -n 1 "$1" | paste -d, - reference.csv | awk -F, '{ for (i = 2; i <= 4; i++) { e = $i / $(i + 4) - 1; if (e * e > w * w) w = e } printf "  relative error %.1e\n", w < 0 ? -w : w }'; }

measure "lu2018-fig1 to t = 1e5, tolerance 3e-6" run lu2018-fig1 --tol 3e-6 --at "$late"
error out.csv
cp "$benches/desolve.c" lu2018.c
R CMD SHLIB lu2018.c >/dev/null
Rscript - "$late" 3e-8 "$("$trophic" run lu2018-fig1 --at 0 | tail -n 1)" >desolve.csv <<'JOB'
# Prints the last row as CSV, and on standard error the best of three times, without R's start.
# Arguments: the horizon, the tolerance, and the row at t = 0.
library(deSolve)
given <- commandArgs(trailingOnly = TRUE)
until <- as.numeric(given[1])
tolerance <- as.numeric(given[2])
start <- as.numeric(strsplit(given[3], ",")[[1]])[-1]
dyn.load("lu2018.so")

seconds <- Inf
for (attempt in 1:3) {
  taken <- system.time(rows <- dede(
    start, c(0, until), "rates", NULL,
    dllname = "lu2018", initfunc = NULL, rtol = tolerance, atol = tolerance,
    hmax = 2, maxsteps = 1e9, control = list(mxhist = 1000)
  ))
  seconds <- min(seconds, sum(taken[1:2]))
}
message(sprintf("%-44s %6.2f s of processor", paste("the same by deSolve, tolerance", given[2]), seconds))
cat(sprintf("%.17g", rows[2, ]), sep = ",")
JOB
error desolve.csv

measure "lu2018-fig1 to t = 1e6" run lu2018-fig1 --at 1e6
measure "lu2018-fig1 to t = 1e7" run lu2018-fig1 --at 1e7
measure "a map of 128 by 128" map lu2018-fig1 --x tau=0..10 --y dj=0..1

for rows in 19000 190000; do
    awk -v rows="$rows" 'BEGIN { print "t;a;b;c"; for (i = 0; i < rows; i++) printf "%d;%d,5;%d;%s\n", i, i % 97, i % 89, i % 2 ? "NA" : 1 }' >table.csv
    measure "a table of $rows rows" data table.csv
done
for count in 100 1000; do
    awk -v n="$count" 'BEGIN { for (i = 0; i < n; i++) printf "param r%d = 1.5\nx%d'"'"' = x%d*(r%d - x%d(t - 1) - x%d/5)\nx%d(0) = %g\n", i, i, i, i, i, (i + 1) % n, i, 0.1 + i / n }' >ring.model
    measure "a model of $count variables" run ring.model --at 3000
done

front="(1 - u)*(u - 0.2)"
printf '%s\n' "space x in 0..200" "u' = laplacian(u) + u*$front" "u(0) = 1/(1 + exp((x - 30)/sqrt(2)))" >front.model
measure "a front to t = 300, right to 1e-3" run front.model --cells 500 --tol 1e-4 --at 300
for cells in 1000 10000 100000; do
    measure "the same on $cells cells" run front.model --cells "$cells" --at 300
done
printf '%s\n' "index i = 1..1000 ring" "u[i]' = 25*(u[i - 1] - 2*u[i] + u[i + 1]) + u[i]*${front//u/u[i]}" "u[i](0) = if(i <= 100, 1, 0)" >patches.model
measure "a front through 1000 patches" run patches.model --at 300
