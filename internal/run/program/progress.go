package program

import (
	"errors"
	"math"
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

// ShowsProgress reports whether the program's output is searched for costs on the way.
func (s *Spec) ShowsProgress() bool { return (&attempt{spec: s}).progressPattern() != nil }

func (a *attempt) sign() float64 {
	if a.call.Maximise {
		return -1
	}
	return 1
}

// watch lets the keeper hold the run to its envelope. The program itself is told nothing.
func (a *attempt) watch() keeper.Watch {
	if a.call.Envelope == "" || !a.spec.ShowsProgress() {
		return keeper.Watch{}
	}
	return keeper.Watch{Pattern: a.progressPattern().String(), Sign: a.sign(), Envelope: a.call.Envelope.Points()}
}

// cutShort replaces whatever was made of the output of a run that its envelope stopped.
func (a *attempt) cutShort(points []objective.Point, work float64) objective.Result {
	result := objective.CutShort(points, a.Stop.At)
	result.Work, a.missed = work, false
	return result
}

// withProgress adds what the program printed on its way. A cost without an effort of its own is
// dated by its arrival, so a program that buffers its output looks slower than it is, and never faster.
func (a *attempt) withProgress(result objective.Result) objective.Result {
	pattern := a.progressPattern()
	if a.Stop.Points != nil {
		return a.cutShort(a.Stop.Points, a.Stop.Work)
	}
	if pattern == nil || result.Broken() && a.Stop.At == 0 {
		return result
	}
	sign := a.sign()
	points := printed(pattern, a.complete(a.Stdout), len(a.Stdout), a.StdoutArrivals, sign)
	if points == nil {
		points = printed(pattern, a.complete(a.Stderr), len(a.Stderr), a.StderrArrivals, sign)
	}
	if a.Stop.At > 0 {
		return a.cutShort(points, a.CPU.Seconds())
	}
	ownEffort := slices.Contains(pattern.SubexpNames(), "effort")
	if len(points) < 2 && a.spec.Progress == "" && a.spec.Protocol == Regex || points == nil {
		return result // it printed a result, and no progress
	}
	if result.Work = a.CPU.Seconds(); ownEffort {
		result.Work = points[len(points)-1].Effort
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
	for p, end := range keeper.Costs(pattern, output, sign) {
		for len(arrivals) > 1 && arrivals[0].Left > int64(size-end) {
			arrivals = arrivals[1:]
		}
		if math.IsNaN(p.Effort) && len(arrivals) > 0 {
			p.Effort = arrivals[0].CPU.Round(time.Microsecond).Seconds()
		}
		if !math.IsNaN(p.Effort) {
			points = append(points, p)
		}
	}
	return points
}
