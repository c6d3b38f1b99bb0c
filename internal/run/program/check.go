package program

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"strconv"

	"racetune/instances"
	"racetune/internal/objective"
	"racetune/internal/run/program/keeper"
)

// checkAnswer counts the cost of a solver's assignment itself, and holds the solver's words against it.
func (a *attempt) checkAnswer() objective.Result {
	output := a.end()
	answer := parseAnswer(output, a.call.Formula.Variables())
	if answer.status == "UNSATISFIABLE" {
		return a.checkUnsatisfiable()
	}
	cutOff := a.stopped() || !bytes.HasSuffix(output, []byte("\n")) && !answer.whole
	result := a.checkSolution(answer, cutOff)
	a.missed = a.StdoutGap > 0 && !result.Solved()
	switch {
	case !cutOff || answer.whole || answer.values == nil || result.Status != objective.Wrong:
		return result
	case answer.earlier != nil: // half a solution is no wrong one
		return a.checkSolution(*answer.earlier, cutOff)
	}
	answer.values, answer.status = nil, "UNKNOWN"
	return a.noAssignment(answer)
}

func (a *attempt) checkSolution(answer answer, cutOff bool) objective.Result {
	if answer.values == nil || a.spec.Protocol == SAT && answer.status == "UNKNOWN" {
		return a.noAssignment(answer)
	}
	assignment, err := answer.assignment(a.call.Formula.Variables(), a.spec.Env...)
	if err != nil {
		return wrong("%v", err)
	}
	cost, falseHard := a.call.Formula.Cost(assignment)
	value := a.call.Formula.InFileUnits(cost)
	// The end can come between a better assignment and its o line, as it does in clasp, or the other way round.
	fits := func(text string) bool {
		order, ok := compareCost(text, value)
		return ok && (order == 0 || cutOff && order > 0)
	}
	switch {
	case falseHard > 0:
		return wrong("its assignment falsifies %d hard clauses", falseHard)
	case a.spec.Protocol == SAT && cost > 0:
		return wrong("its assignment does not satisfy the formula")
	case a.spec.Protocol == MaxSAT && answer.cost != "" && !fits(answer.cost) && (!cutOff || !fits(answer.announced)):
		return wrong("it claims cost %s, but its assignment costs %v", a.excerpt(answer.cost), value)
	}
	claim := objective.Claim{Answer: objective.Solution, Cost: cost}
	if answer.status == "OPTIMUM FOUND" && cost > 0 {
		claim.Answer = objective.Optimum
	}
	result := a.timed(a.CPU.Seconds())
	switch {
	case !a.call.Runtime:
		result = objective.Result{Value: value.Float(), Exact: cost, Effort: a.CPU.Seconds()}
	case cost > 0 && claim.Answer != objective.Optimum:
		result = objective.Result{Status: objective.Timeout, Value: a.call.Cutoff.Amount}
	}
	result.Claim = claim
	return result
}

// compareCost orders the cost on an o line against the true one. A solver may add decimal weights in
// floating point and print six digits, so those need only be near.
func compareCost(text string, cost instances.Decimal) (order int, ok bool) {
	const tolerance = 1e-5
	if cost.Places == 0 {
		claimed, err := strconv.ParseUint(text, 10, 64)
		return cmp.Compare(claimed, cost.Digits), err == nil
	}
	claimed, err := strconv.ParseFloat(text, 64)
	if math.Abs(claimed-cost.Float()) <= tolerance*max(cost.Float(), math.Pow10(-cost.Places)) {
		claimed = cost.Float()
	}
	return cmp.Compare(claimed, cost.Float()), err == nil
}

// checkUnsatisfiable leaves it to other runs to refute the claim, unless the formula does.
func (a *attempt) checkUnsatisfiable() objective.Result {
	result := a.infeasible()
	if a.call.Runtime {
		result = a.timed(a.CPU.Seconds())
	}
	switch {
	case a.spec.Protocol == SAT:
		result.Claim.Answer = objective.Unsatisfiable
	case a.hardClauses() == 0:
		return wrong("it claims UNSATISFIABLE, but the formula has no hard clauses")
	default:
		result.Claim.Answer = objective.NoSolution
	}
	return result
}

func (a *attempt) noAssignment(answer answer) objective.Result {
	// By the rules of the MaxSAT Evaluation, no s line means UNKNOWN.
	unknown := answer.status == "UNKNOWN" || answer.status == "" && a.spec.Protocol == MaxSAT
	result := a.infeasible()
	switch {
	case a.Reason == keeper.CPULimit && answer.cost == "" && a.hardClauses() > 0:
		return result
	case a.stopped():
		return a.outOfTime()
	case !unknown && (answer.status != "" || answer.cost != ""):
		return wrong("it claims a solution but printed no v line; make it print its assignment")
	case !unknown:
		return a.unsolved("printed no s or v line")
	case a.call.Runtime:
		return objective.Result{Status: objective.Timeout, Value: a.call.Cutoff.Amount}
	case answer.status == "" && answer.cost != "":
		result.Note = "a run printed a cost but no v line, so it has no solution; make it print its assignment"
	}
	return result
}

// infeasible is the result of a run without an assignment, which ranks behind any that has one.
func (a *attempt) infeasible() objective.Result {
	return objective.Result{Status: objective.Infeasible, Value: float64(a.call.Formula.Clauses())}
}

func (a *attempt) hardClauses() (n int) {
	for i := range a.call.Formula.Clauses() {
		if a.call.Formula.Hard(i) {
			n++
		}
	}
	return n
}

func wrong(format string, args ...any) objective.Result {
	return objective.Result{Status: objective.Wrong, Note: fmt.Sprintf(format, args...)}
}
