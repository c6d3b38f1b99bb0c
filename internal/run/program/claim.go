package program

import (
	"cmp"
	"slices"
	"strconv"

	"racetune/internal/objective"
)

const optimumFound = "OPTIMUM FOUND"

// competitionCodes are the exit codes of the SAT Competition and the MaxSAT Evaluation.
var competitionCodes = map[int]string{10: "SATISFIABLE", 20: "UNSATISFIABLE", 30: optimumFound}

// unchecked returns what a program whose answer is not checked has claimed: by its exit code, by its
// s and o lines, or by being cut off with a value that it was not seen to improve.
func (a *attempt) unchecked(result objective.Result) objective.Claim {
	switch {
	case result.Solved() && a.stopped() && a.spec.Anytime == nil && !a.call.Maximise && len(result.Progress.Points()) < 2:
		return objective.Claim{Answer: objective.CutOff}
	case !result.Solved() || a.stopped():
		return objective.Claim{}
	}
	said := parseAnswer(a.Stdout, 0)
	competition := slices.Contains(a.spec.ExitCodes, 10) && slices.Contains(a.spec.ExitCodes, 20)
	if competition && (said.status != optimumFound || a.ExitCode == 20) {
		said.status = cmp.Or(competitionCodes[a.ExitCode], said.status, "UNKNOWN")
	}
	// A time is worth something only with the answer that it led to.
	cost, err := strconv.ParseUint(said.cost, 10, 64)
	switch optimising := a.call.Runtime && err == nil; {
	case optimising && (said.status == optimumFound || said.status == "SATISFIABLE" && cost == 0):
		return objective.Claim{Answer: objective.StatedOptimum, Cost: cost}
	case optimising && said.status == "SATISFIABLE", a.call.Runtime && said.status == "UNKNOWN":
		return objective.Claim{Answer: objective.Undecided}
	case said.status == optimumFound:
		return objective.Claim{Answer: objective.Satisfiable}
	}
	return objective.Claim{Answer: StatedAnswer(said.status)}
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
