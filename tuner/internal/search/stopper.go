package search

import (
	"cmp"
	"math"
	"slices"

	"racetune/internal/objective"
	"racetune/tuner/internal/model"
)

// A stopper gives proposals an envelope, so that those which are unlikely to matter end early. At each
// checkpoint it predicts a run's final value from the gain that similar configurations made after it.
// How well that works is measured on the audits, which are the runs that had no envelope.
type stopper struct {
	*Job
	instances map[int]*reference
	finished  []*curve // the latest
	audits    []*curve // the latest of those that had no envelope
	rules     [len(checkpoints)]rule
	proposals int
}

// A reference holds the latest finished runs on one instance.
type reference struct {
	horizon float64 // the effort of a whole run
	curves  []*curve
}

// A curve is a finished run. Without a solution, a value or a gain is +Inf.
type curve struct {
	on        *reference
	point     model.Point
	final     float64
	gains     [len(checkpoints)]float64 // the share of its value that it shed after each checkpoint
	predicted [len(checkpoints)]float64 // its final value, from each checkpoint and the runs before it
}

// A stoppedRun has a predicted value in place of a final one.
type stoppedRun struct {
	entry
	predicted  float64
	checkpoint int
}

func newStopper(j *Job) *stopper { return &stopper{Job: j, instances: map[int]*reference{}} }

// seesProgress reports whether the runs show their progress.
func (s *stopper) seesProgress() bool { return len(s.instances) > 0 }

func (s *stopper) active() bool { return s.Capping && s.seesProgress() }

// lacks reports whether runs on an instance wait for one that has finished there.
func (s *stopper) lacks(instance int) bool { return s.active() && s.instances[instance] == nil }

// observe takes a run that was not stopped.
func (s *stopper) observe(e entry, r Run) {
	if s.Limited() || s.Objective.Goal == objective.Runtime || !r.Solved() || r.Progress == "" || r.Work == 0 {
		return
	}
	on := cmp.Or(s.instances[r.Instance], &reference{})
	if whole := cmp.Or(s.Horizon, r.Work); whole > 2*on.horizon { // the runs so far had ended early
		on.horizon = whole
	}
	s.instances[r.Instance] = on
	c, expected := &curve{on: on, point: e.point, final: r.Value}, s.expectedGains(e.point)
	for k, share := range checkpoints {
		c.gains[k], c.predicted[k] = math.Inf(1), math.Inf(1)
		if value, found := r.Progress.At(share * on.horizon); found {
			c.gains[k], c.predicted[k] = (value-r.Value)/scaleOf(value), after(value, expected[k])
		}
	}
	on.curves, s.finished = latest(append(on.curves, c), fullGroup), latest(append(s.finished, c), curveMemory)
	if r.Envelope == "" {
		s.audits = latest(append(s.audits, c), auditMemory)
	}
	s.calibrate()
}

func latest(curves []*curve, most int) []*curve { return curves[max(len(curves)-most, 0):] }

// scaleOf makes differences relative, so that one rule serves all instances.
func scaleOf(value float64) float64 { return cmp.Or(math.Abs(value), 1) }

// after is what a gain leaves of a value.
func after(value, gain float64) float64 { return value - min(gain, 1)*math.Abs(value) }

// expectedGains is the median of the gains of the nearest finished runs, in which the nearer count more.
func (s *stopper) expectedGains(x model.Point) (gains [len(checkpoints)]float64) {
	type neighbour struct {
		*curve
		weight float64
	}
	near := make([]neighbour, len(s.finished))
	for i, c := range s.finished {
		near[len(near)-1-i] = neighbour{c, math.Pow(distance(x, c.point)+nearby, -2)}
	}
	slices.SortStableFunc(near, func(a, b neighbour) int { return cmp.Compare(b.weight, a.weight) })
	near = near[:min(len(near), similarRuns)]
	total := 0.0
	for _, n := range near {
		total += n.weight
	}
	for k := range gains {
		slices.SortStableFunc(near, func(a, b neighbour) int { return cmp.Compare(a.gains[k], b.gains[k]) })
		for i, sum := 0, 0.0; i < len(near) && sum <= total/2; i++ {
			gains[k], sum = near[i].gains[k], sum+near[i].weight
		}
	}
	return gains
}

// distance sums the differences of the coordinates. One that only one of the points uses differs by 1.
func distance(x, y model.Point) (sum float64) {
	for i := range x {
		if d := math.Abs(x[i] - y[i]); !math.IsNaN(d) {
			sum += d
		} else if math.IsNaN(x[i]) != math.IsNaN(y[i]) {
			sum++
		}
	}
	return sum
}

// best is the lowest final value of all runs but one.
func (r *reference) best(except *curve) float64 {
	best := math.Inf(1)
	for _, c := range r.curves {
		if c != except {
			best = min(best, c.final)
		}
	}
	return best
}

// envelope is for the next proposal. Every so often there is none, which makes the run an audit.
func (s *stopper) envelope(e entry, instance int) objective.Envelope {
	on := s.instances[instance]
	if s.proposals++; !s.Capping || on == nil || s.proposals%auditEvery == 0 {
		return ""
	}
	var points []objective.Point
	best := on.best(nil)
	for k, gain := range s.expectedGains(e.point) {
		if rule := s.rules[k]; rule.stops && gain < 1 {
			bar := best + rule.gap*scaleOf(best)
			points = append(points, objective.Point{Effort: checkpoints[k] * on.horizon, Value: bar / (1 - math.Copysign(1, bar)*gain)})
		}
	}
	return objective.NewEnvelope(points)
}

// predict is false for a stopped run on an instance where none has finished.
func (s *stopper) predict(e entry, r Run) (stoppedRun, bool) {
	on := s.instances[r.Instance]
	for k, share := range slices.Backward(checkpoints[:]) {
		if on != nil && share*on.horizon <= r.Effort {
			stopped := stoppedRun{e, math.Inf(1), k}
			if value, found := r.Progress.At(share * on.horizon); found {
				stopped.predicted = after(value, s.expectedGains(e.point)[k])
			}
			return stopped, true
		}
	}
	return stoppedRun{}, false
}

// withStopped adds the groups' stopped runs to what a model is fitted to. Each is compared with the
// other runs of its group by its predicted value, and counts as much as such predictions are trusted.
func withStopped(groups []*group, entries []entry, pairs []model.Pair, rules [len(checkpoints)]rule) ([]entry, []model.Pair) {
	type member struct {
		place        int32
		value, trust float64
	}
	first := 0
	for _, h := range groups {
		var members []member
		for i, r := range h.results {
			m := member{int32(first + i), r.Value, 1}
			if !r.Solved() {
				m.value = math.Inf(1)
			}
			members = append(members, m)
		}
		first += len(h.results)
		for _, r := range h.stopped {
			a := member{int32(len(entries)), r.predicted, max(rules[r.checkpoint].trust, 0)}
			for _, b := range members {
				p := model.Pair{Winner: a.place, Loser: b.place, Weight: min(a.trust, b.trust) * groupWeight / float64(h.size()+1)}
				if b.value < a.value {
					p.Winner, p.Loser = p.Loser, p.Winner
				}
				if a.value != b.value && p.Weight > 0 {
					pairs = append(pairs, p)
				}
			}
			entries, members = append(entries, r.entry), append(members, a)
		}
	}
	return entries, pairs
}
