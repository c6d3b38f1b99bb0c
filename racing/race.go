package racing

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Options describe a race. Only Candidates is required.
type Options struct {
	// Candidates are numbered from 0. Of two that tie, the lower number leads.
	Candidates int
	// ByMean compares means with the paired t test, for objectives such as
	// PAR10. Values must then be finite. Otherwise ranks are compared.
	ByMean bool
	// Alpha bounds the chance that the race ever drops its best candidate. Default 0.05.
	Alpha float64
	// First is the number of instances before the first test. Default 5.
	First int
	// Horizon is the number of instances over which Alpha is spread. Nothing
	// is dropped after it. Default 200.
	Horizon int
	// Protected[c] is the number of instances that the race must cover before
	// it may drop candidate c: for an elite, as many as it had already seen.
	// It may be shorter than Candidates.
	Protected []int
}

// Drop records that a candidate left the race, and on what evidence.
type Drop struct {
	Candidate, Leader int
	Instances         int
	P                 float64
}

// Race takes results one instance at a time, and drops candidates that are worse than the leader.
type Race struct {
	options Options
	alive   []int       // best first
	results [][]float64 // [candidate][instance]
	covered int
}

// New starts a race in which every candidate is alive.
func New(options Options) *Race {
	options.Alpha = cmp.Or(options.Alpha, 0.05)
	options.First = cmp.Or(options.First, 5)
	options.Horizon = cmp.Or(options.Horizon, 200)
	r := &Race{options: options, results: make([][]float64, options.Candidates)}
	for c := range options.Candidates {
		r.alive = append(r.alive, c)
	}
	return r
}

// Alive lists the survivors, best first.
func (r *Race) Alive() []int { return slices.Clone(r.alive) }

// Instances is the number of instances covered so far.
func (r *Race) Instances() int { return r.covered }

// Add takes one instance's results, indexed by candidate, and returns the
// candidates that it drops. The results of earlier dropped ones are ignored.
func (r *Race) Add(results []float64) []Drop {
	for _, c := range r.alive {
		r.results[c] = append(r.results[c], results[c])
	}
	r.covered++
	r.sortAlive()
	if len(r.alive) < 2 || r.covered < r.options.First || r.covered > r.options.Horizon {
		return nil
	}

	var drops []Drop
	level := r.level()
	for place, p := range r.againstLeader(level) {
		if c := r.alive[place]; p < level && !r.protected(c) {
			drops = append(drops, Drop{Candidate: c, Leader: r.alive[0], Instances: r.covered, P: p})
		}
	}
	for _, drop := range drops {
		r.alive = slices.DeleteFunc(r.alive, func(c int) bool { return c == drop.Candidate })
	}
	if len(drops) > 0 {
		r.sortAlive() // ranks change when a candidate leaves
	}
	return drops
}

func (r *Race) protected(c int) bool {
	return c < len(r.options.Protected) && r.covered < r.options.Protected[c]
}

// level is the two-sided level of one comparison. Alpha is shared among the
// rivals that might wrongly beat the best, and among the looks. Looks at nearly
// the same data count as less than one each: the chance that a random walk ever
// crosses a fixed z grows with the logarithm of its length.
func (r *Race) level() float64 {
	looks := 1 + 3.5*math.Log(float64(r.options.Horizon)/float64(r.options.First))
	return 2 * r.options.Alpha / (looks * float64(len(r.alive)-1))
}

// againstLeader gives each survivor's p-value for being no worse than the leader.
func (r *Race) againstLeader(level float64) []float64 {
	leader := r.results[r.alive[0]]
	p := make([]float64, len(r.alive))
	p[0] = 1
	if r.options.ByMean {
		for place := 1; place < len(p); place++ {
			p[place] = PairedT(r.results[r.alive[place]], leader).P
		}
		return p
	}
	friedman := Friedman(r.blocks())
	for place := 1; place < len(p); place++ {
		if p[place] = friedman.P; p[place] >= level {
			continue
		}
		// The post-hoc test pools all candidates' variance, so hopeless ones that
		// always come last make it too bold. The pair's own wins must agree.
		own := signTest(r.results[r.alive[place]], leader)
		p[place] = max(friedman.P, friedman.PostHoc(place, 0).P, own/float64(len(p)-1))
	}
	return p
}

// signTest compares two candidates by wins alone, so that the scale of an instance does not count.
func signTest(a, b []float64) float64 {
	signs := make([]float64, len(a))
	for i := range a {
		signs[i] = float64(cmp.Compare(a[i], b[i]))
	}
	return Wilcoxon(signs, make([]float64, len(a))).P
}

// blocks lays out the survivors' results by instance.
func (r *Race) blocks() [][]float64 {
	blocks := make([][]float64, r.covered)
	for i := range blocks {
		blocks[i] = make([]float64, len(r.alive))
		for place, c := range r.alive {
			blocks[i][place] = r.results[c][i]
		}
	}
	return blocks
}

func (r *Race) sortAlive() {
	totals := make([]float64, r.options.Candidates)
	if r.options.ByMean {
		for _, c := range r.alive {
			totals[c] = floats.Sum(r.results[c])
		}
	} else {
		for place, sum := range Friedman(r.blocks()).RankSums {
			totals[r.alive[place]] = sum
		}
	}
	slices.SortFunc(r.alive, func(a, b int) int {
		return cmp.Or(cmp.Compare(totals[a], totals[b]), cmp.Compare(a, b))
	})
}
