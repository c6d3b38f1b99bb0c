package cluster

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/kballard/go-shellquote"

	"racetune/internal/base/input"
)

// maxArray is the largest array that Slurm allows by default.
const maxArray = 1000

// sbatchOptions are the user's options, and the number of jobs that they ask for.
type sbatchOptions struct {
	words []string
	array string // as the user wrote it, or one job for each slot of the window
	jobs  int    // to keep queued or running
}

func parseSbatchOptions(text string, window int) (sbatchOptions, error) {
	words, err := shellquote.Split(text)
	if err != nil {
		return sbatchOptions{}, input.Usagef("--slurm %q: %v; quote it as you would for sbatch", text, err)
	}
	if len(words) > 0 && !strings.HasPrefix(words[0], "-") {
		return sbatchOptions{}, input.Usagef(`--slurm takes sbatch's options, such as "--array=1-20 --time=2:00:00", not %q`, words[0])
	}
	for _, word := range words {
		if name, _, _ := strings.Cut(word, "="); slices.Contains([]string{"--wrap", "--wait", "-W", "--test-only", "--clusters", "-M"}, name) {
			return sbatchOptions{}, input.Usagef("--slurm cannot take %s, as racetune writes the job and follows it on this cluster; leave it out", name)
		}
	}
	o := sbatchOptions{words: words, array: optionValue(words, "--array", "-a")}
	if o.array == "" {
		cpus, _ := strconv.Atoi(optionValue(words, "--cpus-per-task", "-c")) // sbatch names a bad value
		cpus = min(max(cpus, 1), 1<<20)
		o.array = fmt.Sprintf("1-%d", min(max((window+cpus-1)/cpus, 1), maxArray))
	}
	if o.jobs = arraySize(o.array); o.jobs < 1 {
		return sbatchOptions{}, input.Usagef("--slurm: %q is no job array; write, for example, --array=1-20", o.array)
	}
	return o, nil
}

// optionValue returns the last value given to an option, in any of getopt's spellings.
func optionValue(words []string, long, short string) (value string) {
	for i, word := range words {
		switch {
		case (word == long || word == short) && i+1 < len(words):
			value = words[i+1]
		case strings.HasPrefix(word, long+"="):
			value = word[len(long)+1:]
		case strings.HasPrefix(word, short):
			value = word[len(short):]
		}
	}
	return value
}

var arrayRange = regexp.MustCompile(`^(\d{1,8})(?:-(\d{1,8})(?::(\d{1,8}))?)?$`)

// arraySize is how many jobs of an array such as 1,5-20:3%4 may run at once, or 0 if it is malformed.
func arraySize(array string) int {
	ranges, limitText, limited := strings.Cut(array, "%")
	size := 0
	for part := range strings.SplitSeq(ranges, ",") {
		match := arrayRange.FindStringSubmatch(part)
		if match == nil {
			return 0
		}
		first, _ := strconv.Atoi(match[1])
		last, _ := strconv.Atoi(cmp.Or(match[2], match[1]))
		step, _ := strconv.Atoi(cmp.Or(match[3], "1"))
		if last < first || step == 0 {
			return 0
		}
		size += (last-first)/step + 1
	}
	if limit, _ := strconv.Atoi(limitText); limited && limit > 0 {
		return min(size, limit)
	}
	return size
}

// slurmCommand runs one of Slurm's commands. No interrupt cuts it short, so that every job
// submitted is also seen and cancelled.
func slurmCommand(dir, name string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, name, args...)
	command.Dir = dir
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.WaitDelay = time.Second
	// The first is the coordinator's own allocation, if it is a job itself; the others filter what we see and cancel.
	command.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return strings.HasPrefix(variable, "SLURM_CPUS_PER_TASK=") ||
			strings.HasPrefix(variable, "SQUEUE_") || strings.HasPrefix(variable, "SCANCEL_")
	})
	var complaint bytes.Buffer
	command.Stderr = &complaint
	output, err := command.Output()
	if text := strings.TrimSpace(complaint.String()); err != nil && text != "" {
		return "", errors.New(strings.ReplaceAll(text, "\n", "; "))
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	return string(output), nil
}
