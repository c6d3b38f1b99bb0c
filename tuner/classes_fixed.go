package tuner

import (
	"maps"
	"slices"

	"racetune/space"
)

// The stages of a job with fixed classes end at these shares of the budget.
const (
	fixedScouting  = 0.15
	fixedExchange  = 0.5
	exchangeBudget = 0.07
)

// fixedPlan tunes classes that the user gave. A scout first learns what is good
// everywhere. Then each class searches from there. Halfway, the classes try each
// other's leaders, so that a small class borrows what a large one has found.
type fixedPlan struct {
	*team
	classes []int // the class numbers in use, in order
	byClass map[int][]int
	stage   int
	panel   *panel
}

func newFixedPlan(j *job) *fixedPlan {
	p := &fixedPlan{byClass: map[int][]int{}}
	for instance, class := range j.Classes {
		p.byClass[class] = append(p.byClass[class], instance)
	}
	p.classes = slices.Sorted(maps.Keys(p.byClass))
	p.team = newTeam(j)
	return p
}

func (p *fixedPlan) next(id, left int) (Trial, bool) { return p.step(id, left, p.advance) }

func (p *fixedPlan) advance(forced bool) bool {
	switch {
	case len(p.classes) == 1:
		return false
	case p.stage == scouting && (forced || p.progress() >= fixedScouting):
		start := append(slices.Clone(p.Start), elitesOf(p.scout.row())...)
		p.restart(func(int) []space.Config { return start })
		p.stage = searching
	case p.stage == searching && (forced || p.progress() >= fixedExchange):
		leaders := p.leaders()
		const perClass = 8
		sittings := min(int(exchangeBudget*float64(p.total))/len(leaders), perClass*len(p.classes))
		if p.stage = finishing; sittings >= len(p.classes) && len(leaders) > 1 {
			p.panel, p.stage = p.convene(leaders, sittings, 0), examining
		}
	case p.stage == examining && p.exams.finished():
		p.score(p.panel)
		before := p.members
		p.restart(func(place int) []space.Config {
			return append(p.panel.favourites(before[place].instances), before[place].row().Best.Config)
		})
		p.stage = finishing
	default:
		return false
	}
	return true
}

func (p *fixedPlan) restart(start func(place int) []space.Config) {
	briefs := make([]brief, len(p.classes))
	for place, class := range p.classes {
		briefs[place] = brief{class: class, instances: p.byClass[class], start: start(place)}
	}
	p.divide(briefs, false)
}

func (p *fixedPlan) rows() []Row {
	rows := make([]Row, len(p.classes))
	for place, class := range p.classes {
		if len(p.members) > 0 {
			rows[place] = p.members[place].row()
		} else {
			rows[place] = p.scout.row()
		}
		rows[place].Class, rows[place].Instances = class, p.byClass[class]
	}
	return rows
}

func (p *fixedPlan) single() Candidate { return p.bestForAll(p.panel) }
