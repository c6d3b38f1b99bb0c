package ablation

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/stat"

	"racetune/internal/evaluate"
	"racetune/internal/evaluate/verdict"
	"racetune/internal/objective"
	"racetune/racing"
)

// A set of changes keeps the gain if it loses less than the share negligible of it, or
// less than the share doubtful while the runs do not show that it loses any.
const negligible, doubtful = 0.05, 0.25

// measurement holds the runs of a path. Entrant n has its first n changes, and the last is the winner.
type measurement struct {
	*walk
	path     []string
	matrix   *evaluate.Matrix
	last     int
	byEffort bool // the winner and the baseline tie in cost
}

func (w *walk) measure(ctx context.Context, path []string, runs int) (*measurement, error) {
	var policies []evaluate.Policy
	for n := range len(path) + 1 {
		policy, _ := w.policy(path[:n]) // the path has only legal steps
		policies = append(policies, policy)
	}
	if (Task{Train: w.Train, Baseline: policies[len(path)], Winner: w.Winner}).Changed() {
		policies = append(policies, w.Winner)
	}
	matrix, err := w.train(ctx, runs/len(policies), policies...)
	if err != nil {
		return nil, err
	}
	m := &measurement{walk: w, path: path, matrix: matrix, last: len(policies) - 1}
	m.byEffort = matrix.Verdict(m.last, 0).Basis == objective.ByEffort
	return m, nil
}

func (m *measurement) unit() string {
	if len(m.matrix.Instances) < verdict.FewestInstances && m.matrix.Seeds > 1 {
		return "run"
	}
	return "instance"
}

// blocks has a pair for each instance and seed.
func blocks(matrix *evaluate.Matrix, ours, baseline int) []objective.Pair {
	var pairs []objective.Pair
	for place := range matrix.Instances {
		pairs = append(pairs, matrix.Pair(ours, baseline, place).Blocks()...)
	}
	return pairs
}

func (m *measurement) compare(ours, baseline int) verdict.Verdict {
	pairs := m.matrix.Pairs(ours, baseline)
	if m.unit() == "run" {
		pairs = blocks(m.matrix, ours, baseline)
	}
	v := verdict.Measure(m.problem.Objective(m.matrix.Cutoff), pairs)
	if m.byEffort {
		v = verdict.MeasureEffort(pairs)
	}
	v.Reached = m.matrix.Reached(pairs)
	return v
}

func (m *measurement) effect(entrant int) Effect {
	v := m.compare(entrant, entrant-1)
	return Effect{Gain: v.Gain, Low: v.Low, High: v.High, Total: m.compare(entrant, 0)}
}

func (m *measurement) steps() []Step {
	steps := make([]Step, len(m.path))
	for at := range steps {
		steps[at] = m.step(m.path, at)
		steps[at].Effect = m.effect(at + 1)
	}
	return steps
}

func (m *measurement) rest() *Rest {
	if m.last == len(m.path) {
		return nil
	}
	return &Rest{m.others(), m.effect(m.last)}
}

// others are the changes that the path does not take.
func (m *measurement) others() []string {
	return slices.DeleteFunc(slices.Clone(m.names), func(name string) bool { return slices.Contains(m.path, name) })
}

// A lead is a mean gain, an upper bound on it, and whether the runs show that it is above zero.
// It only chooses, so each run counts as evidence.
type lead struct {
	gain, high float64
	shown      bool
}

// lead is that of some entrants together over another.
func (m *measurement) lead(matrix *evaluate.Matrix, from, to, baseline int) lead {
	const level = 0.05
	gainsOf := m.problem.Objective(matrix.Cutoff).Gains
	if m.byEffort {
		gainsOf = objective.EffortGains
	}
	means := make([]float64, len(matrix.Instances)*matrix.Seeds)
	for entrant := from; entrant <= to; entrant++ {
		for block, gain := range gainsOf(blocks(matrix, entrant, baseline)) {
			means[block] += gain / float64(to-from+1)
		}
	}
	gain, stderr := stat.Mean(means, nil), 0.0
	if len(means) > 1 {
		stderr = stat.StdErr(stat.StdDev(means, nil), float64(len(means)))
	}
	return lead{gain, gain + 2*stderr, gain > 0 && (len(means) == 1 || racing.PairedT(means, make([]float64, len(means))).P < level)}
}

// keeps reports whether a set of changes, which a larger one leads so, keeps the whole gain.
func keeps(over lead, whole float64) bool {
	return over.gain <= negligible*whole || !over.shown && over.gain <= doubtful*whole
}

// spares reports whether a change can go, if the runs put its loss so. One that helped
// in the screen goes only if they rule out that the loss is large.
func (w *walk) spares(name string, loss lead, whole float64) bool {
	return !slices.Contains(w.promising, name) || loss.high <= doubtful*whole
}

// shortest is the fewest steps that keep the gain. Each is held against the winner, and
// against all later steps together, whose runs show a loss that the winner's alone might not.
func (m *measurement) shortest() (steps int, whole float64) {
	winner, later := m.lead(m.matrix, m.last, m.last, 0), m.lead(m.matrix, 1, m.last, 0)
	if winner.shown || later.shown || m.Row.Test.Verdict == verdict.Better {
		if steps, whole = 1, max(winner.gain, later.gain); whole <= 0 {
			return m.last, 0 // these runs are too few to tell where the tested gain comes from
		}
	}
	for ; steps < m.last; steps++ {
		winner, later = m.lead(m.matrix, m.last, m.last, steps), m.lead(m.matrix, steps+1, m.last, steps)
		enough := keeps(later, whole) && (!winner.shown || keeps(winner, whole)) && (steps == len(m.path) || m.spares(m.path[steps], later, whole))
		if (whole == 0 || enough) && m.withinLimits(m.matrix, steps) {
			break
		}
	}
	return steps, whole
}

// withinLimits reports whether an entrant's means meet what the scenario requires.
func (w *walk) withinLimits(matrix *evaluate.Matrix, entrant int) bool {
	return !slices.ContainsFunc(w.problem.Scenario.Require, func(limit objective.Limit) bool {
		return limit.Excess(w.problem.Objective(matrix.Cutoff).Estimate(limit.Measure, matrix.Results[entrant]).Mean) > 0
	})
}

// prune returns the smallest set: the shortest start of the path that keeps the
// gain, without the steps that showed no gain and are not missed.
func (w *walk) prune(ctx context.Context, m *measurement) ([]string, error) {
	steps, whole := m.shortest()
	if steps > len(m.path) {
		return slices.Concat(m.path, m.others()), nil
	}
	kept := slices.Clone(m.path[:steps])
	var suspects []string
	for at := len(w.start()); at < steps && steps > 1; at++ {
		if keeps(m.lead(m.matrix, at+1, at+1, at), whole) {
			suspects = append(suspects, m.path[at])
		}
	}
	for _, name := range slices.Backward(suspects) {
		fewer := slices.DeleteFunc(slices.Clone(kept), func(other string) bool { return other == name })
		with, _ := w.policy(kept)
		without, ok := w.policy(fewer)
		blocks := w.share(pruneShare) / len(suspects) / 2
		if !ok || blocks < 2 {
			continue
		}
		matrix, err := w.train(ctx, blocks, without, with)
		if err != nil {
			return nil, err
		}
		// A step that showed no gain is either idle, or a later one depends on it. So half of the gain tells which.
		loss := m.lead(matrix, 1, 1, 0)
		if (keeps(loss, whole) || !loss.shown && loss.gain < whole/2) && w.spares(name, loss, whole) && w.withinLimits(matrix, 0) {
			kept = fewer
		}
	}
	return kept, nil
}
