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
	given := readOptions(words)
	for _, name := range []string{"wrap", "wait", "test-only", "help", "usage", "version", ":", ""} {
		if _, ok := given[name]; ok {
			return sbatchOptions{}, input.Usagef("--slurm cannot take %s, as racetune writes the job and follows it; leave it out", spelled(name))
		}
	}
	if leadingCount(given["nodes"]) > 1 {
		return sbatchOptions{}, input.Usagef("--slurm: a job is one worker on one node, so further --nodes would stay idle; ask for more jobs with --array")
	}
	o := sbatchOptions{words: words, array: given["array"]}
	if o.array == "" {
		tasks := leadingCount(cmp.Or(given["ntasks"], given["ntasks-per-node"]))
		cpus := max(tasks*leadingCount(given["cpus-per-task"]), leadingCount(given["mincpus"]))
		if _, whole := given["exclusive"]; whole && given["exclusive"] == "" && cpus == 1 {
			return sbatchOptions{}, input.Usagef("--slurm: with --exclusive each job takes a whole node; say how many, as in --array=1-4")
		}
		o.array = fmt.Sprintf("1-%d", min(max((window+cpus-1)/cpus, 1), maxArray))
	}
	if o.jobs = arraySize(o.array); o.jobs < 1 {
		return sbatchOptions{}, input.Usagef("--slurm: %q is no job array; write, for example, --array=1-20", o.array)
	}
	return o, nil
}

// knownOptions are those of sbatch that matter here, each with the shortest start that getopt takes for it.
var knownOptions = []struct {
	name, start string
	letter      byte
}{
	{"array", "ar", 'a'}, {"cpus-per-task", "cpus-per-t", 'c'}, {"ntasks", "ntasks", 'n'}, {"ntasks-per-node", "ntasks-per-n", 0},
	{"mincpus", "mi", 0}, {"nodes", "nodes", 'N'}, {"exclusive", "exclus", 0},
	{"wrap", "wr", 0}, {"wait", "wait", 'W'}, {"test-only", "te", 0}, {"help", "he", 'h'}, {"usage", "usa", 0}, {"version", "vers", 'V'},
}

// bareLetters are the short options without a value, which may share a word.
const bareLetters = "HOQVWhsv"

// readOptions returns the last value of each known option, in any of getopt's spellings. The key ":"
// stands for the separator of a heterogeneous job, and "" for the -- that ends the options.
func readOptions(words []string) map[string]string {
	given := map[string]string{}
	for i, word := range words {
		next := ""
		if i+1 < len(words) && !strings.HasPrefix(words[i+1], "-") {
			next = words[i+1]
		}
		if word == ":" || word == "--" {
			given[strings.Trim(word, "-")] = ""
		}
		long, isLong := strings.CutPrefix(word, "--")
		start, value, _ := strings.Cut(long, "=")
		letters, isShort := strings.CutPrefix(word, "-")
		rest := strings.TrimLeft(letters, bareLetters)
		for _, o := range knownOptions {
			switch {
			case isLong && strings.HasPrefix(start, o.start) && strings.HasPrefix(o.name, start):
				given[o.name] = cmp.Or(value, next)
			case isLong || !isShort || o.letter == 0:
			case rest != "" && rest[0] == o.letter:
				given[o.name] = cmp.Or(rest[1:], next)
			case strings.IndexByte(letters[:len(letters)-len(rest)], o.letter) >= 0:
				given[o.name] = ""
			}
		}
	}
	return given
}

func spelled(name string) string {
	if name == ":" {
		return name
	}
	return "--" + name
}

// leadingCount reads a count, or the least of a range, as at least 1. sbatch itself names a bad value.
func leadingCount(value string) int {
	least, _, _ := strings.Cut(value, "-")
	n, _ := strconv.Atoi(least)
	return min(max(n, 1), 1<<15)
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

// withheld are the starts of variables that Slurm's commands do not get: those of the coordinator's own
// allocation, if it is a job itself; one that makes sbatch block; and those that filter what we see and cancel.
var withheld = []string{"SLURM_CPUS_PER_TASK=", "SLURM_NTASKS=", "SBATCH_WAIT=", "SQUEUE_", "SCANCEL_"}

// slurmCommand runs one of Slurm's commands. No interrupt cuts it short, so that every job
// submitted is also seen and cancelled.
func slurmCommand(dir, name string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, name, args...)
	command.Dir = dir
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.WaitDelay = time.Second
	command.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return slices.ContainsFunc(withheld, func(start string) bool { return strings.HasPrefix(variable, start) })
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
