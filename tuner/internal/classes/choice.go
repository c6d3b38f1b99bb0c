package classes

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/space"
	"racetune/tuner/internal/classes/rules"
	"racetune/tuner/internal/search"
)

// choices lists the configurations of a space that is one choice among a few, such as solvers
// without parameters. It is nil for any other space, or if the budget cannot run them all.
func (j *Job) choices() []space.Config {
	params := j.Space.Params()
	free := slices.DeleteFunc(slices.Clone(params), space.Param.Fixed)
	if len(free) != 1 || free[0].Numeric() || len(free[0].Values)*runsPerChoice > j.Budget+len(j.Prior) {
		return nil
	}
	var configs []space.Config
	for k := range free[0].Values {
		if c, allowed := j.Space.FromUnit(slices.Repeat([]float64{(float64(k) + 0.5) / float64(len(free[0].Values))}, len(params))); allowed {
			configs = append(configs, c)
		}
	}
	if len(configs) < 2 {
		return nil
	}
	return configs
}

// choicePlan learns classes where there is nothing to search for. The whole budget fills the evaluation
// matrix in growing batches, and each batch leaves out the configurations that complement no other.
type choicePlan struct {
	*evidence
	tests    *rules.Tests
	configs  []space.Config
	model    *model
	fitted   int // the runs that the model has seen
	thorough bool
	rows     []search.Row // nil from a fit until they are wanted
}

func newChoicePlan(j *Job, configs []space.Config) *choicePlan {
	p := &choicePlan{evidence: newEvidence(j), configs: configs, tests: rules.NewTests(j.Features, j.allInstances(), maxBins)}
	first := append(j.baselinesOf(j.allInstances()), configs...)[0]
	if p.rows = j.Incumbent; len(p.rows) != 1 && !j.keepsIncumbent(1) {
		p.rows = []search.Row{{Instances: j.allInstances(), Best: search.Candidate{Config: first}}}
	}
	if len(j.Prior) >= runsPerChoice*len(configs)/2 {
		p.fit(j.Budget < len(j.Prior))
	}
	return p
}

func (p *choicePlan) Next(id, left int) (run.Trial, bool) { return p.step(id, left, nil, p.advance) }

func (p *choicePlan) advance(bool) bool {
	if !p.queueFinished() {
		return false
	}
	if len(p.runs) >= runsPerChoice*len(p.configs)/2 {
		p.fit(false)
	}
	known := len(p.Prior) + p.spent
	size := max(int(firstBatch*float64(len(p.Prior)+p.total))-known, int((batchGrowth-1)*float64(known)), runsPerChoice*len(p.configs)/2)
	if left := p.total - p.spent; size > 2*left/3 { // a last small batch would not be worth a fit
		size = left
	}
	if p.fill(p.active(), size); len(p.queue) == 0 {
		p.fill(p.configs, size)
	}
	if len(p.queue) == 0 { // a deterministic target has run everything
		p.fit(true)
		p.table()[0].Advice = []string{search.NothingLeft}
	}
	return len(p.queue) > 0
}

// active lists the configurations that may still get a row.
func (p *choicePlan) active() []space.Config {
	if p.model == nil {
		return p.configs
	}
	var configs []space.Config
	for _, k := range p.model.complementary(p.MaxRows + spareConfigs) {
		configs = append(configs, p.configs[k])
	}
	return configs
}

// fill queues about so many runs, first on the instances that have had fewest, and among those where most is at stake.
func (p *choicePlan) fill(configs []space.Config, runs int) {
	order, m := p.shuffled(p.allInstances()), p.newMatrix(p.configs)
	if p.model != nil {
		order = p.model.byStake(p.rng)
	}
	slices.SortStableFunc(order, func(a, b int) int { return m.blocks[a] - m.blocks[b] })
	for n := 0; len(p.queue) < runs && (n < len(order) || !p.Deterministic); n++ {
		p.enqueue(configs, order[n%len(order)])
	}
}

func (p *choicePlan) Observe(r search.Run) {
	if p.observe(r); p.spent >= p.total && len(p.awaited) == 0 {
		p.fit(true)
	}
}

func (p *choicePlan) fit(thorough bool) {
	if p.fitted == len(p.runs) && (p.thorough || !thorough) {
		return
	}
	m, n := p.newMatrix(p.configs), 1
	if thorough {
		n = repeats
	}
	p.model, p.fitted, p.thorough = p.newModel(p.tests, m, m.profiles(), n), len(p.runs), thorough
	if p.rows = nil; thorough {
		p.announce(p.table())
	}
}

func (p *choicePlan) table() []search.Row {
	if p.rows != nil {
		return p.rows
	}
	rows, _ := p.model.table(p.MaxRows, false)
	if p.keepsIncumbent(len(rows)) && !slices.ContainsFunc(p.Incumbent, func(row search.Row) bool { return p.refuted(row.Best.Config) }) {
		p.rows = slices.Clone(p.Incumbent)
		return p.rows
	}
	for r := range rows {
		p.measure(&rows[r], len(rows) == 1)
	}
	p.rows = numbered(rows)
	return p.rows
}

// measure gives a row back to the baseline unless its own configuration is ahead, and lists the runners-up.
// A lone row has not been cross-validated, so it must lead by more than the best of so many would by chance.
func (p *choicePlan) measure(row *search.Row, alone bool) {
	md := p.model
	if baselines := p.baselinesOf(row.Instances); len(baselines) > 0 && md.column(baselines[0]) >= 0 && !p.refuted(baselines[0]) {
		k := md.column(baselines[0])
		savings := md.savings(row.Instances, row.Class, k)
		exact := p.Deterministic && len(savings) == len(row.Instances)
		lead := search.TScore(savings)
		if floats.Sum(savings) < 0 || alone && !exact && lead < math.Sqrt(math.Log(float64(len(p.configs)))) {
			row.Class, row.Best = k, md.candidate(k, row.Instances)
		}
	}
	for _, k := range md.ranked(row.Instances) {
		if c := md.candidate(k, row.Instances); k != row.Class && c.Runs > 0 && len(row.RunnersUp) < inheritedStarts {
			c.Behind = p.gain(row.Instances, row.Best.Config, c.Config)
			row.RunnersUp = append(row.RunnersUp, c)
		}
	}
}

// gain is the share of the objective by which a did better than b, on the blocks of some instances that both ran.
func (p *choicePlan) gain(instances []int, a, b space.Config) float64 {
	var pairs []objective.Pair
	for _, block := range p.blocks {
		result := func(c space.Config) []objective.Result {
			at := slices.IndexFunc(block, func(place int) bool { return p.runs[place].Config.Key() == c.Key() })
			return p.results(block[max(at, 0) : at+1])
		}
		instance := p.runs[block[0]].Instance
		if _, own := slices.BinarySearch(instances, instance); own {
			if pair := (objective.Pair{Ours: result(a), Baseline: result(b), BestKnown: p.Best(instance)}); len(pair.Ours)+len(pair.Baseline) == 2 {
				pairs = append(pairs, pair)
			}
		}
	}
	return floats.Sum(p.Objective.Gains(pairs)) / float64(max(len(pairs), 1))
}

func (p *choicePlan) Rows() []search.Row { return numbered(p.table()) }

func (p *choicePlan) Single() search.Candidate {
	if rows := p.table(); len(rows) == 1 || p.model == nil {
		return rows[len(rows)-1].Best
	}
	return p.model.candidate(p.model.single(), p.allInstances())
}
