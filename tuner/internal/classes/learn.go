package classes

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"racetune/internal/run"
	"racetune/space"
	"racetune/tuner/internal/classes/forest"
	"racetune/tuner/internal/classes/rules"
	"racetune/tuner/internal/search"
)

// learnedPlan finds classes from features, and tunes each.
//
// Instances that respond differently to the parameters get searches of their own. The incumbents of those
// searches and the baselines form a portfolio, which runs side by side where the forest is unsure.
// Rules are fitted to the forest's predictions. After a second such round, each class is tuned to the end.
type learnedPlan struct {
	*searches
	tests    *rules.Tests
	surveyed bool
	regroup  float64 // the progress at which the groups are next revised

	round     int            // of fitRounds
	portfolio []space.Config // nil between rounds
	allowed   int            // the runs left for this round
	model     *model

	baseline []search.Row    // nil if it is one configuration
	rows     []search.Row    // the table so far; a row's Class names its class
	classes  map[int]*member // the searches of the final classes; nil until then
}

func newLearnedPlan(j *Job) *learnedPlan {
	p := &learnedPlan{searches: newSearches(j), tests: rules.NewTests(j.Features, j.allInstances(), maxBins)}
	few := j.Budget < len(j.Prior) // runs, to learn the classes anew
	if !few || j.Incumbent == nil {
		p.baseline = j.baselineRows(p.tests)
	}
	if p.adopt(nil, nil); few && p.rows != nil {
		p.finish()
	}
	return p
}

func (p *learnedPlan) Next(id, left int) (run.Trial, bool) {
	return p.step(id, left, p.nextInSearch, p.advance)
}

func (p *learnedPlan) advance(forced bool) bool {
	if p.classes != nil {
		return false
	}
	p.BlockLimit = max(smallestBlock, int(regroupEvery*float64(p.total))/min(p.Instances, instancesPerGrouping))
	due := func(share float64) bool { return forced || p.progress() >= share }
	switch next := fitRounds[p.round]; {
	case p.progress() >= lastFit:
		p.queue = nil
		p.finish()
	case !p.queueFinished():
		return false
	case p.portfolio != nil:
		p.continueRound()
	case !p.surveyed && due(surveyAt):
		p.surveyed = true
		p.survey()
	case p.surveyed && p.regroup < next.at && due(p.regroup):
		p.regroup = max(p.regroup, p.progress()) + regroupEvery
		p.group()
	case p.surveyed && due(next.at):
		p.beginRound(int(next.budget * float64(p.total)))
	default:
		return false
	}
	return true
}

// group gives a search to each group of instances that responds in its own way.
func (p *learnedPlan) group() {
	most := min(p.MaxRows+spareConfigs, max(p.total/runsPerGroup, minGroups))
	groups := instancesByClass(p.baseline)
	if len(groups) == 0 || len(groups) > most {
		groups = [][]int{p.allInstances()}
	}
	groups = forest.Groups(p.tests, p.parameterProfiles(), groups, most, p.Instances/smallestGroup, p.rng)
	if len(groups) < max(len(p.members), 2) { // groups that seem alike now may have been tuned apart
		return
	}
	classes := make([]search.Class, len(groups))
	for place, instances := range groups {
		classes[place] = search.Class{Instances: instances, Starts: slices.Concat(p.Start, p.inherited(instances))}
	}
	p.divide(classes, true)
}

// inherited lists the incumbents of the searches that some instances have had, the commonest first.
func (p *learnedPlan) inherited(instances []int) []space.Config {
	if len(p.members) == 0 {
		return elitesOf(p.global.Row())
	}
	var configs []space.Config
	best := map[*member]space.Config{}
	for _, i := range instances {
		m := p.memberOf[i]
		if best[m].IsZero() {
			best[m] = m.Row().Best.Config
		}
		configs = append(configs, best[m])
	}
	configs = commonest(configs)
	return configs[:min(len(configs), inheritedStarts)]
}

func (p *learnedPlan) beginRound(runs int) {
	all := p.allInstances()
	baselines := p.baselinesOf(all)
	if len(p.Require) > 0 { // one that breaks a limit might win everywhere, and hide the classes
		baselines = nil
	}
	portfolio := slices.Concat(p.incumbents(), p.incumbentsOf(all), baselines[:min(len(baselines), inheritedStarts)])
	p.portfolio, p.allowed = distinct(portfolio), runs
	blocks := min(runs/len(p.portfolio), blocksPerGroup*max(len(p.members), minGroups))
	// With one group and one baseline, nothing has shown that instances differ.
	if len(p.members) == 0 && len(baselines) < 2 || len(p.portfolio) == 1 || blocks < 2*rules.MinClass {
		p.endRound()
		return
	}
	order := p.spread()
	for n := 0; n < blocks && (n < len(order) || !p.Deterministic); n++ {
		i := order[n%len(order)]
		p.enqueue(p.withBaseline(p.portfolio, i), i)
	}
	p.allowed -= len(p.queue)
}

// continueRound fits the forest, and queues another batch if that may still change the table.
func (p *learnedPlan) continueRound() {
	m := p.newMatrix(p.portfolio)
	profiles := joined(m.profiles(), p.parameterProfiles())
	p.model = p.newModel(p.tests, m, profiles, repeats)
	p.adopt(p.model.table(p.MaxRows, true))
	if p.queueBatch(); len(p.queue) == 0 {
		p.endRound()
	}
}

// queueBatch asks for the instances with most at stake, each with the configurations that some tree prefers there.
func (p *learnedPlan) queueBatch() {
	md, order := p.model, p.spread()
	stakes, gain, single := make([]float64, p.Instances), 0.0, p.model.single()
	for i, row := range md.predicted {
		stakes[i], gain = md.atStake(i), gain+row[single]-floats.Min(row)
	}
	if floats.Sum(stakes) <= settledShare*gain {
		return
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return cmp.Compare(stakes[b]/float64(1+md.blocks[b]), stakes[a]/float64(1+md.blocks[a]))
	})
	size := min(max(p.allowed/2, blocksPerGroup*minGroups*len(p.portfolio)), p.allowed)
	for _, i := range order {
		if len(p.queue)+len(p.portfolio) > size || stakes[i] == 0 {
			break
		}
		p.enqueue(p.withBaseline(md.contenders(i, single), i), i)
	}
	p.allowed -= len(p.queue)
}

func (p *learnedPlan) endRound() {
	p.portfolio = nil
	if p.round+1 == len(fitRounds) {
		p.finish()
		return
	}
	p.round++
}

// adopt takes a new table, or the baseline's classes unless it beats them, or the incumbent table if that has more classes.
func (p *learnedPlan) adopt(rows []search.Row, heldOut [][]int) {
	if p.rows = rows; p.baseline != nil && (rows == nil || !p.beatsBaseline(p.model, heldOut, len(rows), p.baseline)) {
		p.rows = p.baseline
	}
	if p.keepsIncumbent(max(len(rows), 1)) {
		p.rows = slices.Clone(p.Incumbent)
		for place := range p.rows {
			p.rows[place].Class = -1 - place // no place in the portfolio
		}
	}
}

// finish gives the rest of the budget to the classes of the table. Rows with one configuration are one class.
func (p *learnedPlan) finish() {
	p.BlockLimit, p.classes = 0, map[int]*member{}
	if len(p.rows) < 2 && len(p.members) == 0 {
		p.rows = nil
		return
	}
	if p.rows == nil {
		p.rows = []search.Row{{Instances: p.allInstances(), Best: p.global.Row().Best}}
	}
	var classes []search.Class
	places := map[int]int{}
	for place, row := range p.rows {
		if _, known := places[row.Class]; !known {
			places[row.Class] = len(classes)
			c := search.Class{Number: place, Incumbents: []space.Config{row.Best.Config}}
			if row.Class >= 0 { // a search's leader has chance values, which a start loses before it is raced
				c.Starts, c.Incumbents = c.Incumbents, nil
			}
			classes = append(classes, c)
		}
		c := &classes[places[row.Class]]
		c.Instances = slices.Sorted(slices.Values(slices.Concat(c.Instances, row.Instances)))
	}
	for place, c := range classes {
		classes[place].Starts = slices.Concat(c.Starts, p.baselinesOf(c.Instances), p.inherited(c.Instances))
	}
	p.divide(classes, false)
	for class, place := range places {
		p.classes[class] = p.members[place]
	}
	if p.rows[0].Class >= 0 {
		p.announce(p.rows)
	}
}

func (p *learnedPlan) Rows() []search.Row {
	if p.rows == nil || len(p.rows) == 1 && len(p.members) == 0 {
		return []search.Row{p.global.Row()}
	}
	rows := slices.Clone(p.rows)
	for place, row := range rows {
		m := p.classes[row.Class]
		if p.classes == nil && row.Class < 0 && len(p.members) > 0 && slices.Equal(p.memberOf[row.Instances[0]].instances, row.Instances) {
			m = p.memberOf[row.Instances[0]]
		}
		if m != nil {
			rows[place] = m.Row()
			rows[place].When, rows[place].Thresholds, rows[place].Stability, rows[place].Instances = row.When, row.Thresholds, row.Stability, row.Instances
		}
	}
	return numbered(rows)
}

func (p *learnedPlan) Single() search.Candidate {
	switch rows := p.Rows(); {
	case len(rows) == 1:
		return rows[0].Best
	case p.model != nil:
		return p.model.candidate(p.model.single(), p.allInstances())
	}
	return p.global.Row().Best
}
