package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"racetune/internal/base/term"
	"racetune/internal/study/failures"
)

func (e *evidence) families() section {
	s := section{ID: "families", Title: "The families side by side",
		Lead: "Each family's most promising configuration, measured against the winner on the training instances that both ran, " +
			"or predicted if they share none. Bars are 95% intervals, left out below four instances. " +
			"The winner was chosen on these runs, so they flatter it a little. " +
			"A family with few runs was given up early, and might do better than it shows here."}
	if len(e.setup.Space.Families()) > 1 {
		s.Parts = e.perClass("families", (*class).familiesChart)
	}
	return s
}

// entrant is a family's showing in one class.
type entrant struct {
	name string
	runs int
	best *candidate
	gap  gap
}

func (c *class) entrants() []entrant {
	contenders := c.contenders()
	var entrants []entrant
	for _, family := range c.study.setup.Space.Families() {
		e, least := entrant{name: family.Name}, math.Inf(1)
		for _, other := range c.candidates {
			if other.config.Text("family") == family.Name {
				e.runs += len(other.runs)
			}
		}
		// A pessimistic prediction prefers a configuration that is known to be good to one that might be.
		for _, other := range contenders {
			if other.config.Text("family") != family.Name {
				continue
			}
			high := c.predicted(other.config).high
			if slices.ContainsFunc(other.runs, func(r tuningRun) bool { return failures.Failed(r.Result) }) {
				high += 2 // beyond any gap: the model may not tell a crash from a very poor result
			}
			if high < least {
				e.best, least = other, high
			}
		}
		if family.Name == c.Config.Family() {
			e.best = c.winner
		}
		if e.best == nil {
			continue
		}
		if e.gap, _ = c.measured(e.best); e.gap.instances == 0 {
			e.gap = c.predicted(e.best.config)
		}
		entrants = append(entrants, e)
	}
	slices.SortStableFunc(entrants, func(a, b entrant) int { return cmp.Compare(a.gap.mean, b.gap.mean) })
	return entrants[:min(len(entrants), mostRows)]
}

func (c *class) familiesChart() *chart {
	entrants, span := c.entrants(), []float64{0}
	var names []string
	for _, e := range entrants {
		names, span = append(names, fmt.Sprintf("%s (%s)", e.name, term.Count(e.runs, "run"))), append(span, 100*e.gap.mean)
		if e.gap.hasInterval() {
			span = append(span, 100*e.gap.low, 100*e.gap.high)
		}
	}
	drawing := newChart(spanning(c.gapLabel(), false, span...), listing("family", names))
	drawing.vertical("", black, 0)
	for i, e := range entrants {
		switch {
		case e.best == c.winner:
			drawing.points("winner", vermilion, pyramid, 4.5, xy(0, drawing.y.at(i)))
		case e.gap.instances > 0:
			drawing.interval("measured", blue, i, e.gap)
		default:
			drawing.predictedInterval(i, e.gap)
		}
	}
	return drawing
}
