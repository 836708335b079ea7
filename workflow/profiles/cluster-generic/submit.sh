#!/bin/sh
# Submit one of Snakemake's job scripts, and print the job's number.
set -eu
. "$(dirname "$0")/site.sh"
script=$1

property() { sed -n "s/^# properties = .*\"$1\": \([0-9][0-9]*\).*/\1/p" "$script"; }
quoted() { printf "'%s'" "$(printf %s "$1" | sed "s/'/'\\\\''/g")"; }

threads=$(property threads)
megabytes=$(property mem_mb)
minutes=$(property runtime)
: "${megabytes:?the job has no mem_mb; give one in default-resources}"
: "${minutes:?the job has no runtime; give one in default-resources}"
walltime=$(printf %d:%02d:00 $((minutes / 60)) $((minutes % 60)))

mkdir -p "$records"
record=$(mktemp -d "$records/job.XXXXXX")
log=$record/log
answer=$(
    submit <<SCRIPT
#!/bin/sh
# Unchecked, these reserve address space for each core of the node, which SGE counts as memory.
export OMP_NUM_THREADS=$threads OPENBLAS_NUM_THREADS=$threads MALLOC_ARENA_MAX=2
sh $(quoted "$script")
status=\$?
echo \$status >$(quoted "$record/status")
exit \$status
SCRIPT
)

job=$(echo "$answer" | sed -n 's/^\(Job <\)\{0,1\}\([0-9][0-9]*\).*/\2/p' | tail -n 1)
: "${job:?no job number in the answer: $answer}"
ln -sfn "${record##*/}" "$records/$job"
echo "$job"
