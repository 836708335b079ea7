# Yours to set.
scheduler=  # pbs, sge, lsf or slurm
account=    # empty for the scheduler's default
queue=      # likewise; Slurm calls it a partition
grace=60    # seconds for a job's exit status to show on this node, once the job has left the queue
padding=2000 # SGE only: megabytes of address space that libraries and threads reserve, but do not use

# For each scheduler:
#   submit  reads a script from standard input and prints the job's number first, given $threads,
#           $megabytes, $minutes, $walltime (H:MM:SS) and $log; the job inherits the environment
#   queued  prints a line for each waiting or running job, with the job's number first; it fails only if
#           the scheduler does not answer
#   cancel  takes job numbers
#   explain (optional) prints why a job cannot start
explain() { :; }
case $scheduler in
pbs) # PBS Professional and OpenPBS
    submit() {
        qsub -V -N heavytail -j oe -o "$log" ${account:+-A "$account"} ${queue:+-q "$queue"} \
            -l "select=1:ncpus=$threads:mem=${megabytes}mb" -l "walltime=$walltime"
    }
    queued() { qstat -u "$(id -un)"; }
    cancel() { qdel "$@"; }
    ;;
sge) # Memory counts for each slot. Sites name the parallel environment and the memory limit differently.
    submit() {
        [ "$threads" -gt 1 ] && set -- -pe smp "$threads"
        qsub -terse -V -N heavytail -S /bin/sh -j y -o "$log" ${account:+-A "$account"} ${queue:+-q "$queue"} \
            "$@" -l "h_vmem=$(((megabytes + padding) / threads))M,h_rt=$walltime"
    }
    # A job in an error state, such as Eqw, stays listed but never starts.
    queued() { jobs=$(qstat -u "$(id -un)") && echo "$jobs" | awk '$5 !~ /E/'; }
    explain() { qstat -j "$1" | grep -i 'error reason'; }
    cancel() { qdel "$@"; }
    ;;
lsf)
    submit() {
        bsub -J heavytail -o "$log" ${account:+-P "$account"} ${queue:+-q "$queue"} -n "$threads" \
            -W "$minutes" -M "${megabytes}MB" -R "span[hosts=1] rusage[mem=${megabytes}MB]"
    }
    # bjobs can answer an empty queue with exit status 255, as it does a fault.
    queued() {
        jobs=$(bjobs -noheader -o jobid 2>&1) || echo "$jobs" | grep -q 'No unfinished job found' || return
        echo "$jobs"
    }
    cancel() { bkill "$@"; }
    ;;
slurm)
    submit() {
        sbatch --parsable --export ALL --job-name heavytail --output "$log" ${account:+--account "$account"} \
            ${queue:+--partition "$queue"} --cpus-per-task "$threads" --mem "$megabytes" --time "$minutes"
    }
    queued() { squeue --noheader --all --user "$(id -un)" --format %i; }
    cancel() { scancel "$@"; }
    ;;
*)
    echo "$(dirname "$0")/site.sh: set scheduler to pbs, sge, lsf or slurm; it is '$scheduler'." >&2
    exit 1
    ;;
esac

# A folder for each submission, with its log and exit status, and a link to it named by the job's number.
records=$PWD/.snakemake/cluster
