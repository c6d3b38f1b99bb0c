package program

import (
	"bytes"
	"slices"

	"racetune/internal/objective"
)

// The exit codes of the SAT Competition, and clasp's for an optimum.
const exitSatisfiable, exitUnsatisfiable, exitOptimum = 10, 20, 30

// unchecked returns what a program whose answer is not checked has claimed: by its exit code, by its
// s line, or by being cut off with a value that it was not seen to improve.
func (a *attempt) unchecked(result objective.Result) objective.Answer {
	competition := slices.Contains(a.spec.ExitCodes, exitSatisfiable) && slices.Contains(a.spec.ExitCodes, exitUnsatisfiable)
	switch {
	case !result.Solved():
		return objective.NoAnswer
	case a.stopped() && a.spec.Anytime == nil && !a.call.Maximise && len(result.Progress.Points()) < 2:
		return objective.CutOff
	case a.stopped():
		return objective.NoAnswer
	case competition && a.ExitCode == exitUnsatisfiable:
		return objective.Unsatisfiable
	case competition && (a.ExitCode == exitSatisfiable || a.ExitCode == exitOptimum):
		return objective.Satisfiable
	}
	answer := objective.NoAnswer
	for line := range bytes.Lines(a.Stdout) {
		switch string(bytes.TrimSpace(line)) {
		case "s SATISFIABLE", "s OPTIMUM FOUND":
			answer = objective.Satisfiable
		case "s UNSATISFIABLE":
			answer = objective.Unsatisfiable
		}
	}
	return answer
}

// StatedAnswer reads the word by which a wrapper, or SMAC's list of instances, tells whether an instance has a solution.
func StatedAnswer(word string) objective.Answer {
	switch word {
	case "SAT", "SATISFIABLE":
		return objective.Satisfiable
	case "UNSAT", "UNSATISFIABLE":
		return objective.Unsatisfiable
	}
	return objective.NoAnswer
}
