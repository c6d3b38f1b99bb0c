package program

import (
	"fmt"
	"strconv"
	"sync"

	"racetune/internal/objective"
	"racetune/internal/run/program/keeper"
)

// checkAnswer counts the cost of a solver's assignment itself, and holds the solver's claims against it.
func (a *attempt) checkAnswer() objective.Result {
	answer := parseAnswer(a.complete(a.Stdout), a.call.Formula.Variables())
	if answer.status == "UNSATISFIABLE" {
		return a.checkUnsatisfiable()
	}
	if answer.values == nil || a.spec.Protocol == SAT && answer.status == "UNKNOWN" {
		return a.noAssignment(answer)
	}
	assignment, err := answer.assignment(a.call.Formula.Variables())
	if err != nil {
		return wrong("%v", err)
	}
	cost, falseHard := a.call.Formula.Cost(assignment)
	claimed, err := strconv.ParseUint(answer.cost, 10, 64)
	// A signal can come between a better assignment and its o line, as it does in clasp.
	overtaken := a.stopped() && claimed > cost
	switch {
	case falseHard > 0:
		return wrong("its assignment falsifies %d hard clauses", falseHard)
	case a.spec.Protocol == SAT && cost > 0:
		return wrong("its assignment does not satisfy the formula")
	case a.spec.Protocol == MaxSAT && answer.cost != "" && (err != nil || claimed != cost && !overtaken):
		return wrong("it claims cost %s, but its assignment costs %d", clip(answer.cost, 40), cost)
	}
	best := verified.add(a.call.Formula.Digest(), cost)
	switch {
	case !a.call.Runtime:
		return objective.Result{Status: objective.OK, Value: float64(cost), Exact: cost, Effort: a.CPU.Seconds()}
	case cost > 0 && answer.status != "OPTIMUM FOUND":
		return objective.Result{Status: objective.Timeout, Value: a.call.Cutoff.Amount}
	case cost > best:
		return wrong("it claims that cost %d is optimal, but another run reached %d", cost, best)
	}
	return a.timed(a.CPU.Seconds())
}

// checkUnsatisfiable believes the claim unless the formula or an earlier run refutes it.
func (a *attempt) checkUnsatisfiable() objective.Result {
	best, solved := verified.best(a.call.Formula.Digest())
	switch {
	case a.spec.Protocol == MaxSAT && a.hardClauses() == 0:
		return wrong("it claims UNSATISFIABLE, but the formula has no hard clauses")
	case solved && (a.spec.Protocol == MaxSAT || best == 0):
		return wrong("it claims UNSATISFIABLE, but another run found a solution")
	case a.call.Runtime:
		return a.timed(a.CPU.Seconds())
	}
	return a.infeasible()
}

func (a *attempt) noAssignment(answer answer) objective.Result {
	switch {
	case a.Reason == keeper.CPULimit && answer.cost == "" && a.hardClauses() > 0:
		return a.infeasible()
	case a.stopped():
		return a.outOfTime()
	case answer.status == "UNKNOWN" && a.call.Runtime:
		return objective.Result{Status: objective.Timeout, Value: a.call.Cutoff.Amount}
	case answer.status == "UNKNOWN":
		return a.infeasible()
	case answer.status != "" || answer.cost != "":
		return wrong("it claims a solution but printed no v line; make it print its assignment")
	}
	return a.unsolved("printed no s or v line")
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

// costs holds the lowest checked cost of each formula, by its digest.
type costs struct {
	sync.Mutex
	lowest map[string]uint64
}

var verified = costs{lowest: map[string]uint64{}}

// add notes a checked cost and returns the lowest so far.
func (c *costs) add(digest string, cost uint64) uint64 {
	c.Lock()
	defer c.Unlock()
	if lowest, ok := c.lowest[digest]; ok {
		cost = min(cost, lowest)
	}
	c.lowest[digest] = cost
	return cost
}

func (c *costs) best(digest string) (uint64, bool) {
	c.Lock()
	defer c.Unlock()
	cost, ok := c.lowest[digest]
	return cost, ok
}
