package classes

import (
	"maps"
	"slices"

	"racetune/internal/run"
	"racetune/space"
	"racetune/tuner/internal/search"
)

// fixedPlan tunes classes that the user gave. A global search first learns what is good
// everywhere. Then each class searches from there. Halfway, the classes try each
// other's leaders, so that a small class borrows what a large one has found.
type fixedPlan struct {
	*searches
	classes []int // the class numbers in use, in order
	byClass map[int][]int
	stage   int
	matrix  *matrix
}

func newFixedPlan(j *Job) *fixedPlan {
	p := &fixedPlan{byClass: map[int][]int{}}
	for instance, class := range j.Classes {
		p.byClass[class] = append(p.byClass[class], instance)
	}
	p.classes = slices.Sorted(maps.Keys(p.byClass))
	if p.searches = newSearches(j); len(j.Incumbent) > 1 && len(p.classes) > 1 {
		p.restart(func(int) []space.Config { return p.Start })
		p.stage = searching
	}
	return p
}

func (p *fixedPlan) Next(id, left int) (run.Trial, bool) { return p.step(id, left, p.advance) }

func (p *fixedPlan) advance(forced bool) bool {
	switch {
	case len(p.classes) == 1:
		return false
	case p.stage == opening && (forced || p.progress() >= fixedOpening):
		start := append(slices.Clone(p.Start), elitesOf(p.global.Row())...)
		p.restart(func(int) []space.Config { return start })
		p.stage = searching
	case p.stage == searching && (forced || p.progress() >= fixedExchange):
		leaders := p.leaders()
		blocks := min(int(exchangeBudget*float64(p.total))/len(leaders), exchangeBlocks*len(p.classes))
		if p.stage = finishing; blocks >= len(p.classes) && len(leaders) > 1 {
			p.matrix, p.stage = p.newMatrix(leaders, blocks, 0), evaluating
		}
	case p.stage == evaluating && p.queue.finished():
		p.score(p.matrix)
		before := p.members
		p.restart(func(place int) []space.Config {
			return append(p.matrix.favourites(before[place].instances), before[place].Row().Best.Config)
		})
		p.stage = finishing
	default:
		return false
	}
	return true
}

func (p *fixedPlan) restart(start func(place int) []space.Config) {
	classes := make([]search.Class, len(p.classes))
	for place, class := range p.classes {
		classes[place] = search.Class{Number: class, Instances: p.byClass[class], Starts: start(place)}
	}
	p.divide(classes, false)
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

func (p *fixedPlan) Single() search.Candidate { return p.bestForAll(p.matrix) }
