// Package failures explains the runs of a study that crashed or gave a wrong answer: it groups
// them by cause, and finds the parameter values that set each group apart from the other runs.
package failures

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"racetune/internal/objective"
	"racetune/internal/scenario/features"
	"racetune/space"
)

// Run is one finished run, failed or not.
type Run struct {
	Settings []space.Setting
	Instance string
	objective.Result
}

// Group is the failed runs that have one cause and, as far as the runs show, one trigger.
type Group struct {
	Status objective.Status
	Cause  string // in the words of the example
	Runs   int
	// Shared are values that all of these runs have and that make a failure far more likely.
	// The feature is a parameter, or "" for the instance.
	Shared []features.Condition
	// Tentative says that no sound run has the shared values, but that chance could account for it.
	Tentative bool
	// Local says that the runs were held only against others on their instances, as a claim is about one.
	Local bool
	// Matching counts the runs that have the shared values, without those that failed otherwise.
	Matching int
	// Example is the index of a run to repeat, and Output the end of what it printed.
	Example int
	Output  string
}

// Failed reports whether a run went wrong, as opposed to doing badly. A timeout has a note only
// if the program hung or gave no result.
func Failed(result objective.Result) bool {
	return result.Status == objective.Crashed || result.Status == objective.Wrong || result.Status == objective.Timeout && result.Note != ""
}

// Find groups the failed runs, the largest group first.
func Find(runs []Run) []Group {
	var sound []int
	var members [][]int
	groupOf := map[string]int{}
	for i, run := range runs {
		if !Failed(run.Result) {
			sound = append(sound, i)
			continue
		}
		key := signature(run.Result)
		if _, ok := groupOf[key]; !ok {
			groupOf[key] = len(members)
			members = append(members, nil)
		}
		members[groupOf[key]] = append(members[groupOf[key]], i)
	}
	if len(members) == 0 {
		return nil
	}
	slices.SortStableFunc(members, func(a, b []int) int { return cmp.Compare(len(b), len(a)) })
	var groups []Group
	known := evidence{columnsOf(runs), sound}
	for len(members) > 0 {
		failed := members[0]
		members = members[1:]
		example := runs[failed[0]]
		cause, output, _ := strings.Cut(example.Note, "\n")
		g := Group{
			Status: example.Status, Cause: cmp.Or(cause, "no cause was recorded"), Runs: len(failed),
			Example: failed[0], Output: output,
		}
		if g.Local = example.Claim != (objective.Claim{}); g.Local && len(groups) < maxExplained {
			known.on(runs, failed).explain(&g, failed)
		} else if len(groups) < maxExplained {
			known.explain(&g, failed)
			if len(g.Shared) == 0 || 2*g.Runs < g.Matching { // a weak explanation may hide two strong ones
				if part, rest := known.divide(failed); len(rest) > 0 {
					members = slices.Insert(members, 0, part, rest)
					continue
				}
			}
		}
		groups = append(groups, g)
	}
	slices.SortStableFunc(groups, func(a, b Group) int { return cmp.Compare(b.Runs, a.Runs) })
	return groups
}

// maxExplained bounds the work for a program whose every failure has another cause.
const maxExplained = 20

var particulars = regexp.MustCompile(`"[^"]*"|-?\d+`)

// signature is a cause without the numbers and quotations that differ from run to run.
func signature(result objective.Result) string {
	cause, _, _ := strings.Cut(result.Note, "\n")
	if !strings.HasPrefix(cause, "exit code") {
		cause = particulars.ReplaceAllString(cause, "")
	}
	return result.Status.String() + cause
}
