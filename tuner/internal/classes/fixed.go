package classes

import (
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"

	"racetune/internal/run"
	"racetune/space"
	"racetune/tuner/internal/search"
)

// fixedPlan tunes classes that the user gave. A global search first learns what is good
// everywhere. Then each class searches from there. Halfway, the classes try each
// other's incumbents, so that a small class borrows what a large one has found.
type fixedPlan struct {
	*searches
	classes   []int // the class numbers in use, in order
	byClass   map[int][]int
	exchanged bool
	portfolio []space.Config // of an exchange in progress
	single    *search.Candidate
}

func newFixedPlan(j *Job) *fixedPlan {
	p := &fixedPlan{searches: newSearches(j), byClass: map[int][]int{}}
	for instance, class := range j.Classes {
		p.byClass[class] = append(p.byClass[class], instance)
	}
	if p.classes = slices.Sorted(maps.Keys(p.byClass)); len(j.Incumbent) > 1 && len(p.classes) > 1 {
		p.start(p.Start)
	}
	return p
}

func (p *fixedPlan) Next(id, left int) (run.Trial, bool) {
	return p.step(id, left, p.nextInSearch, p.advance)
}

func (p *fixedPlan) advance(forced bool) bool {
	switch {
	case len(p.classes) == 1:
		return false
	case len(p.members) == 0 && (forced || p.progress() >= fixedOpening):
		p.start(slices.Concat(p.Start, elitesOf(p.global.Row())))
	case !p.exchanged && (forced || p.progress() >= fixedExchange):
		p.exchanged = true
		p.exchange()
	case p.portfolio != nil && p.queueFinished():
		p.chooseSingle()
	default:
		return false
	}
	return true
}

func (p *fixedPlan) start(starts []space.Config) {
	classes := make([]search.Class, len(p.classes))
	for place, class := range p.classes {
		classes[place] = search.Class{Number: class, Instances: p.byClass[class], Starts: starts}
	}
	p.divide(classes, false)
}

// exchange queues all incumbents on a few instances of each class. The searches learn from those runs as from any.
func (p *fixedPlan) exchange() {
	incumbents := p.incumbents()
	blocks := min(int(exchangeBudget*float64(p.total))/len(incumbents), exchangeBlocks*len(p.classes), p.Instances)
	if blocks < len(p.classes) || len(incumbents) == 1 {
		return
	}
	p.portfolio = incumbents
	for _, instance := range p.spread()[:blocks] {
		p.enqueue(incumbents, instance)
	}
}

// chooseSingle lets each class count by its size, not by how many of its instances were run.
func (p *fixedPlan) chooseSingle() {
	m, totals := p.newMatrix(p.portfolio), make([]float64, len(p.portfolio))
	for _, class := range p.members {
		floats.AddScaled(totals, float64(len(class.instances)), m.means(class.instances))
	}
	p.single, p.portfolio = new(m.candidate(floats.MinIdx(totals), p.allInstances())), nil
}

func (p *fixedPlan) Rows() []search.Row {
	rows := make([]search.Row, len(p.classes))
	for place, class := range p.classes {
		if len(p.members) > 0 {
			rows[place] = p.members[place].Row()
		} else {
			rows[place] = p.global.Row()
		}
		rows[place].Class, rows[place].Instances = class, p.byClass[class]
	}
	return rows
}

func (p *fixedPlan) Single() search.Candidate {
	if p.single != nil {
		return *p.single
	}
	return p.global.Row().Best
}
