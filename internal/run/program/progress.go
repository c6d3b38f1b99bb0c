package program

import (
	"bytes"
	"cmp"
	"errors"
	"regexp"
	"slices"
	"time"

	"racetune/internal/objective"
	"racetune/internal/run/program/keeper"
)

var costLine = regexp.MustCompile(`(?m)^o[ \t]+(\d+)`)

// CheckProgress refuses a Spec.Progress that names no cost.
func CheckProgress(pattern string) error {
	compiled, err := CompilePattern(pattern)
	if err == nil && !slices.Contains(compiled.SubexpNames(), "cost") {
		return errors.New(`the pattern needs a group named cost, and may have one named effort, as in 'step (?P<effort>\d+) best (?P<cost>\S+)'`)
	}
	return err
}

// CountsEffort reports whether the program prints its own effort. If not, its progress is in CPU seconds, and does not repeat.
func (s *Spec) CountsEffort() bool {
	pattern, err := CompilePattern(s.Progress)
	return err == nil && slices.Contains(pattern.SubexpNames(), "effort")
}

// progressPattern finds the costs that the program prints on its way, or is nil.
func (a *attempt) progressPattern() (pattern *regexp.Regexp) {
	switch {
	case a.spec.Progress != "":
		pattern, _ = CompilePattern(a.spec.Progress) // the scenario's reader has checked both
	case a.spec.Protocol == MaxSAT:
		pattern = costLine
	case a.spec.Protocol == Regex && !a.call.Runtime:
		pattern, _ = CompilePattern(a.spec.Pattern)
	}
	return pattern
}

// withProgress adds what the program printed on its way. A cost without an effort of its own is
// dated by its arrival, so a program that buffers its output looks slower than it is, and never faster.
func (a *attempt) withProgress(result objective.Result) objective.Result {
	pattern := a.progressPattern()
	if pattern == nil || result.Broken() {
		return result
	}
	sign := 1.0
	if a.call.Maximise {
		sign = -1
	}
	points := printed(pattern, a.complete(a.Stdout), len(a.Stdout), a.StdoutArrivals, sign)
	if points == nil {
		points = printed(pattern, a.complete(a.Stderr), len(a.Stderr), a.StderrArrivals, sign)
	}
	ownEffort := slices.Contains(pattern.SubexpNames(), "effort")
	if len(points) < 2 && a.spec.Progress == "" && a.spec.Protocol == Regex || points == nil {
		return result // it printed a result, and no progress
	}
	if result.Solved() && !a.call.Runtime {
		// Only the result counts: the record reaches it, and goes no lower.
		end := objective.Point{Effort: a.CPU.Round(time.Microsecond).Seconds(), Value: sign * result.Value}
		if ownEffort {
			end.Effort = points[len(points)-1].Effort
		}
		points = append(slices.DeleteFunc(points, func(p objective.Point) bool { return p.Value < end.Value }), end)
	}
	result.Progress = objective.NewProgress(points)
	// Effort breaks ties, so a time must not get into a result that would repeat without it.
	if kept := result.Progress.Points(); result.Solved() && !a.call.Runtime && (ownEffort || a.spec.Protocol == MaxSAT) && kept != nil {
		result.Effort = kept[len(kept)-1].Effort
	}
	return result
}

// printed returns a point for each match in an output, whose length was size before its last line was dropped.
func printed(pattern *regexp.Regexp, output []byte, size int, arrivals []keeper.Arrival, sign float64) []objective.Point {
	var points []objective.Point
	costGroup, effortGroup := pattern.SubexpIndex("cost"), pattern.SubexpIndex("effort")
	// An LF for each CR lets $ match, and keeps every offset.
	output = bytes.ReplaceAll(output, []byte("\r\n"), []byte("\n\n"))
	for _, match := range pattern.FindAllSubmatchIndex(output, -1) {
		group := func(n int) (float64, bool) {
			return finite(string(output[max(match[2*n], 0):max(match[2*n+1], 0)]))
		}
		cost, ok := group(cmp.Or(max(costGroup, 0), firstGroup(match)))
		for len(arrivals) > 1 && arrivals[0].Left > int64(size-match[1]) {
			arrivals = arrivals[1:]
		}
		effort, dated := 0.0, len(arrivals) > 0
		if effortGroup > 0 {
			effort, dated = group(effortGroup)
		} else if dated {
			effort = arrivals[0].CPU.Round(time.Microsecond).Seconds()
		}
		if ok && dated {
			points = append(points, objective.Point{Effort: effort, Value: sign * cost})
		}
	}
	return points
}

// firstGroup is the first that took part in a match, or 0 for the whole match.
func firstGroup(match []int) int {
	for n := 1; 2*n < len(match); n++ {
		if match[2*n] >= 0 {
			return n
		}
	}
	return 0
}
