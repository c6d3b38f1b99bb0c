// Package gate decides whether a solver got worse on a fixed set of instances, and whether its table has gone stale.
// Its question is about those very instances, so each block counts as evidence.
package gate

import (
	"math"
	"slices"

	"racetune/internal/evaluate/verdict"
	"racetune/internal/objective"

	"gonum.org/v1/gonum/stat"
)

// The 1% of false alarms is shared among all the tests of one check.
const (
	objectiveRisk = 0.006
	effortRisk    = 0.002
	failureRisk   = 0.002
)

const (
	// DefaultTolerance is the loss that a check lets pass.
	DefaultTolerance = 0.005
	// Any change to a search moves its effort by more than it moves its costs.
	leastEffortTolerance = 0.05
)

// Gate decides whether a solver got worse on a fixed set of instances.
type Gate struct {
	Objective objective.Objective
	Tolerance float64
	Rows      []string // the names of the table's rows
	// Effort also compares the work until the best cost. It must be counted, not timed.
	Effort bool
}

// Tolerated is the verdict on a loss that is clear of zero, but not of the tolerance. It passes.
const Tolerated verdict.Outcome = "tolerated"

// Finding is the comparison on one row, or on all. Its verdict is "same" if no loss was found with
// enough runs to find one, and none failed on both sides. Losses are shares, and positive where the solver got worse.
type Finding struct {
	Name      string          `json:"name"`
	Basis     objective.Basis `json:"basis"`
	Verdict   verdict.Outcome `json:"verdict"`
	Instances int             `json:"instances"`
	Pairs     int             `json:"pairs"`
	Loss      float64         `json:"loss"`
	// Low and High bound the loss, and Detectable is the smallest that would be caught nine times
	// in ten. They are nil if there are too few pairs to show any loss.
	Low        *float64 `json:"low"`
	High       *float64 `json:"high"`
	Detectable *float64 `json:"detectable"`
}

// Judgement is all that a Gate found.
type Judgement struct {
	Verdict verdict.Outcome `json:"verdict"`
	Overall Finding         `json:"overall"`
	Rows    []Finding       `json:"rows"`
	// Effort holds the same comparisons, overall first, on the work until the best cost.
	Effort []Finding `json:"effort,omitempty"`
	// Failures describes new crashes, wrong answers and lost feasibility.
	Failures []Failure `json:"failures,omitempty"`
}

// Judge compares the runs. If nothing but the random numbers has changed, it says worse at most once in a hundred.
func (g Gate) Judge(all []Instance) Judgement {
	findings := g.compare(all, test{g.Objective.Goal.Basis(), g.objectiveLoss, g.Tolerance, objectiveRisk})
	j := Judgement{Verdict: findings[0].Verdict, Overall: findings[0], Rows: findings[1:], Failures: g.failures(all)}
	if g.Effort && g.Objective.Goal != objective.Runtime {
		effort := g.compare(all, test{objective.ByEffort, effortLoss, max(g.Tolerance, leastEffortTolerance), effortRisk})
		for i, f := range effort {
			if f.Pairs > 0 && 2*f.Pairs >= findings[i].Pairs { // elsewhere the costs tell enough
				j.Effort = append(j.Effort, f)
			}
		}
	}
	if len(j.Failures) > 0 || slices.ContainsFunc(slices.Concat(findings, j.Effort), func(f Finding) bool { return f.Verdict == verdict.Worse }) {
		j.Verdict = verdict.Worse
	} else if j.Verdict == verdict.Same && slices.ContainsFunc(slices.Concat(findings, j.Effort), func(f Finding) bool { return f.Verdict == Tolerated }) {
		j.Verdict = Tolerated
	}
	return j
}

type test struct {
	basis           objective.Basis
	measure         measure
	tolerance, risk float64
}

func (g Gate) compare(all []Instance, t test) []Finding {
	var findings []Finding
	for _, group := range groups(all, g.Rows, t.risk) {
		findings = append(findings, t.find(group))
	}
	return findings
}

// group is the pairs of one row, or of all, with its share of the risk.
type group struct {
	name      string
	instances []Instance
	risk      float64
}

// Overall names the finding on all rows together.
const Overall = "all rows"

// groups returns all pairs, which get half of the risk, and then those of each row that has any.
func groups(all []Instance, rows []string, risk float64) []group {
	found := []group{{Overall, all, risk / 2}}
	for row, name := range rows {
		if own := slices.DeleteFunc(slices.Clone(all), func(in Instance) bool { return in.Row != row }); len(own) > 0 {
			found = append(found, group{name: name, instances: own})
		}
	}
	for i := range found[1:] {
		found[1+i].risk = risk / 2 / float64(len(found)-1)
	}
	if len(found) == 2 { // the two tests are one
		found[0].risk, found[1].risk = risk, risk
	}
	return found
}

func (t test) find(g group) Finding {
	losses := t.measure(g.instances)
	f := Finding{Name: g.name, Basis: t.basis, Verdict: verdict.Inconclusive, Instances: len(g.instances), Pairs: len(losses)}
	if len(losses) > 0 {
		f.Loss = stat.Mean(losses, nil)
	}
	chance := margin(losses, g.risk)
	if math.IsInf(chance, 1) || math.IsNaN(chance) {
		return f
	}
	noise, unchanged := losses, !slices.ContainsFunc(losses, func(x float64) bool { return x != 0 })
	if unchanged { // equal runs say nothing about the noise that a change would bring
		if own := t.measure(againstItself(g.instances)); !math.IsInf(margin(own, g.risk), 1) {
			noise = own
		}
	}
	f.Low, f.High, f.Detectable = new(f.Loss-chance), new(f.Loss+chance), new(t.tolerance+reach(noise, g.risk))
	switch {
	case *f.Low > t.tolerance:
		f.Verdict = verdict.Worse
	case *f.High < -t.tolerance:
		f.Verdict = verdict.Better
	case *f.Low > 0:
		f.Verdict = Tolerated
	case blocks(g.instances, func(a, b objective.Result) bool { return a.Broken() && b.Broken() }) != nil:
	case *f.High <= t.tolerance || *f.Detectable <= Ample(t.tolerance):
		f.Verdict = verdict.Same
	}
	return f
}

// Ample is the loss that a budget must be able to show to count as large enough.
func Ample(tolerance float64) float64 { return max(0.02, 2*tolerance) }
