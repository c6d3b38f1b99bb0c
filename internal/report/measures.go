package report

import (
	"fmt"
	"maps"
	"slices"

	"gonum.org/v1/plot/plotter"

	"racetune/internal/objective"
)

// mostMeasures get a plot for each class.
const mostMeasures = 6

func (e *evidence) fronts() section {
	s := section{ID: "front", Title: "The trade-off", Lead: "No other configuration that was tested beats one of these in both objectives. " +
		"Each point is a mean, and lookup and export pick one with --limit."}
	for i := 0; e.table != nil && i < min(len(e.table.Rows), mostClasses); i++ {
		row, measure := e.table.Rows[i], e.table.TradedMeasure()
		listing := &grid{Summary: "The configurations", Header: []string{"Cost", measure, "Measured on", "Configuration"}}
		var points []plotter.XY
		for _, c := range row.Front {
			p := xy(c.Values[measure], c.Values[objective.Cost])
			points, listing.Rows = append(points, p), append(listing.Rows, []string{number(p.Y, 6), number(p.X, 6), c.Evidence, c.Config.String()})
		}
		if points != nil {
			drawing := chartOf("mean "+measure, "mean cost", points)
			drawing.line("", faded(blue, 0x70), 1, points...)
			drawing.points("measured", blue, square, 3, points...)
			s.Parts = append(s.Parts, part{Figures: []figure{{fmt.Sprintf("row%d-front", i+1), row.Name, drawing}}, Grid: listing})
		}
	}
	return s
}

// chartOf returns an empty chart with room for the points.
func chartOf(xLabel, yLabel string, points []plotter.XY) *chart {
	var xs, ys []float64
	for _, p := range points {
		xs, ys = append(xs, p.X), append(ys, p.Y)
	}
	return newChart(spanning(xLabel, wide(xs), xs...), spanning(yLabel, wide(ys), ys...))
}

func (e *evidence) measures() section {
	s := section{ID: "measures", Title: "Measures", Lead: "A dot is one tuning run, on any of the class's instances. A limit is on a configuration's mean, so single runs may lie beyond it."}
	for _, c := range e.classes {
		var figures []figure
		for i, name := range c.measureNames() {
			if drawing := c.measureChart(name); drawing != nil {
				figures = append(figures, c.figure(fmt.Sprint("measure", i+1), c.Name+": "+name, drawing))
			}
		}
		if figures != nil {
			s.Parts = append(s.Parts, part{Figures: figures})
		}
	}
	return s
}

// measureNames lists those that the winner reports, after those that count.
func (c *class) measureNames() (names []string) {
	for _, check := range c.Limits {
		names = append(names, check.Limit.Measure)
	}
	names = append(names, c.study.table.TradedMeasure())
	for _, r := range c.winner.runs {
		names = append(names, slices.Sorted(maps.Keys(r.Measures.Values()))...)
	}
	seen := map[string]bool{"": true}
	names = slices.DeleteFunc(names, func(name string) bool {
		repeated := seen[name]
		seen[name] = true
		return repeated
	})
	return names[:min(len(names), mostMeasures)]
}

func (c *class) measureChart(name string) *chart {
	dots := func(candidates ...*candidate) (points []plotter.XY) {
		for _, other := range candidates {
			for _, r := range other.runs {
				x, measured := c.objective.Read(r.Result, name)
				y, solved := c.objective.Read(r.Result, objective.Cost)
				if c.study.setup.Maximise {
					y = -y
				}
				if measured && solved {
					points = append(points, xy(x, y))
				}
			}
		}
		return thin(points, mostDots/max(len(c.study.classes), 4))
	}
	all, winner := dots(c.candidates...), dots(c.winner)
	if all == nil {
		return nil
	}
	room, label := slices.Concat(all, winner), "result"
	if c.basis == objective.ByEffort {
		label = "effort"
	}
	var bounds []float64
	for _, check := range c.Limits {
		if check.Limit.Measure == name {
			bounds, room = append(bounds, check.Limit.Bound), append(room, xy(check.Limit.Bound, all[0].Y))
		}
	}
	drawing := chartOf(name, label, room)
	drawing.points("any configuration", faded(grey, 0x90), square, 1.6, all...)
	drawing.points("winner", vermilion, pyramid, 2.5, winner...)
	for _, bound := range bounds {
		drawing.vertical("limit", black, bound)
	}
	return drawing
}
