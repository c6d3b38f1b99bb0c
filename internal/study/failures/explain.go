package failures

import (
	"math"
	"slices"

	"racetune/internal/scenario/features"

	"gonum.org/v1/gonum/stat/combin"
)

const (
	maxConditions = 3
	// falseAlarms is the chance of blaming a value, at each step, for failures that come at random.
	falseAlarms = 0.01
	// fewValues tells a choice from a number, of which every run may have its own.
	fewValues = 12
	// probes is the number of failed runs whose values are tried as a way to divide a group.
	probes = 12
)

// evidence is what failed runs are held against.
type evidence struct {
	columns []*column
	sound   []int
}

// on narrows the evidence to the instances of some runs.
func (e evidence) on(runs []Run, some []int) evidence {
	instances := map[string]bool{}
	for _, i := range some {
		instances[runs[i].Instance] = true
	}
	parameters := e.columns[:len(e.columns)-1]
	return evidence{parameters, slices.DeleteFunc(slices.Clone(e.sound), func(i int) bool { return !instances[runs[i].Instance] })}
}

// explain picks, one at a time, the condition that all failed runs meet and the fewest sound runs do,
// for as long as chance could not account for that.
func (e evidence) explain(g *Group, failed []int) {
	candidates, sound := e.shared(failed), e.sound
	for len(g.Shared) < maxConditions {
		best, least := test{}, math.Log(falseAlarms/float64(2*len(e.columns)))
		for _, t := range candidates {
			// The chance that the other failures all meet a condition which was fitted to one of them.
			others := len(failed) - 1
			if chance := logChoose(t.count(sound)+others, others) - logChoose(len(sound)+others, others); chance < least {
				best, least = t, chance
			}
		}
		if best.column == nil {
			break
		}
		g.Shared = append(g.Shared, best.condition())
		sound, _ = best.partition(sound)
	}
	g.Matching = len(failed) + len(sound)
	if len(g.Shared) > 0 || len(sound) == 0 {
		return
	}
	// The tuner soon avoids a value that fails, so there may never be enough failures for proof.
	if at := slices.IndexFunc(candidates, func(t test) bool {
		return t.op == "==" && t.name != "" && len(t.texts) <= fewValues && t.count(sound) == 0
	}); at >= 0 {
		g.Shared, g.Tentative, g.Matching = []features.Condition{candidates[at].condition()}, true, len(failed)
	}
}

// shared lists the tightest conditions that all of the runs meet.
func (e evidence) shared(runs []int) []test {
	var tests []test
	for _, c := range e.columns {
		same, low, high := test{c, "==", runs[0]}, test{c, ">=", runs[0]}, test{c, "<=", runs[0]}
		for _, run := range runs {
			if !low.holds(run) {
				low.run = run
			}
			if !high.holds(run) {
				high.run = run
			}
		}
		if same.count(runs) == len(runs) {
			tests = append(tests, same)
		} else if low.count(runs) == len(runs) {
			tests = append(tests, low, high)
		}
	}
	return tests
}

// divide separates two triggers of one cause, such as a bad value and bad luck. The part it splits
// off meets a condition under which most runs fail; rest is empty if there is no such part.
func (e evidence) divide(failed []int) (part, rest []int) {
	tests := float64(3 * len(e.columns) * min(len(failed), probes))
	best, least := test{}, math.Log(falseAlarms/tests)
	for _, c := range e.columns {
		for probe := range min(len(failed), probes) {
			for _, op := range []string{"==", ">=", "<="} {
				t := test{c, op, failed[probe*len(failed)/min(len(failed), probes)]}
				bad, good := t.count(failed), t.count(e.sound)
				if bad <= good || bad*len(e.sound) <= good*len(failed) {
					continue
				}
				// The hypergeometric chance of so many failures among the runs that meet the condition.
				chance := logChoose(len(failed), bad) + logChoose(len(e.sound), good) - logChoose(len(failed)+len(e.sound), bad+good)
				if chance < least {
					best, least = t, chance
				}
			}
		}
	}
	if best.column == nil {
		return failed, nil
	}
	return best.partition(failed)
}

func logChoose(n, k int) float64 { return combin.LogGeneralizedBinomial(float64(n), float64(k)) }
