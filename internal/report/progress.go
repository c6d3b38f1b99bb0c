package report

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"
)

// perClass returns a part with one figure for each class.
func (e *evidence) perClass(kind string, draw func(*class) *chart) []part {
	var figures []figure
	for _, c := range e.classes {
		figures = append(figures, c.figure(kind, c.Name, draw(c)))
	}
	if figures == nil {
		return nil
	}
	return []part{{Figures: figures}}
}

func (e *evidence) runAxis() axis {
	return spanning("tuning runs, in all classes", false, 0, float64(max(e.tuningRuns, e.stage().Budget.Runs)))
}

func (e *evidence) progress() section {
	return section{ID: "progress", Title: "Progress against budget", Parts: e.perClass("progress", (*class).progressChart),
		Lead: "A dot is a configuration at the time of its first run, measured against the final winner on the training instances that both ran; " +
			"most rest on few runs. The dotted line is the best configuration tried so far, as predicted by a model of the whole study. " +
			"If it still falls near the end, a larger budget may help. Dots beyond the axis stand at its edge."}
}

func (c *class) progressChart() *chart {
	var dots, steps []plotter.XY
	var heights []float64
	for _, other := range thin(c.candidates, mostDots/max(len(c.study.classes), 4)) {
		if g, ok := c.measured(other); ok {
			dots, heights = append(dots, xy(float64(other.runs[0].at), 100*g.mean)), append(heights, 100*g.mean)
		}
	}
	best, span := math.Inf(1), []float64{0}
	for _, other := range c.contenders() {
		if loss, at := 100*c.predicted(other.config).mean, float64(other.runs[0].at); loss < best {
			if len(steps) > 0 {
				steps = append(steps, xy(at, best))
			}
			steps, best, span = append(steps, xy(at, loss)), loss, append(span, loss)
		}
	}
	steps = append(steps, xy(float64(c.study.tuningRuns), best))
	drawing := newChart(c.study.runAxis(), spanning(c.gapLabel(), false, append(span, bulk(heights)...)...))
	drawing.height = 185
	drawing.points("measured", faded(grey, 0x90), square, 1.6, dots...)
	drawing.predictedCurve("best so far, predicted", steps...)
	drawing.points("winner", vermilion, pyramid, 4.5, xy(float64(c.winner.runs[0].at), 0))
	return drawing
}

// contenders returns the candidates worth a prediction each, in the order of their first runs.
func (c *class) contenders() []*candidate {
	const most = 150
	kept := slices.Concat(c.candidates[:min(len(c.candidates), most)], thin(c.candidates, most), c.mostRun(most))
	slices.SortFunc(kept, func(a, b *candidate) int { return cmp.Compare(a.runs[0].at, b.runs[0].at) })
	return slices.Compact(kept)
}

// mostRun returns the winner and then the candidates with the most runs.
func (c *class) mostRun(n int) []*candidate {
	others := slices.DeleteFunc(slices.Clone(c.candidates), func(other *candidate) bool { return other == c.winner })
	slices.SortStableFunc(others, func(a, b *candidate) int { return cmp.Compare(len(b.runs), len(a.runs)) })
	return append([]*candidate{c.winner}, others[:min(len(others), n-1)]...)
}

// bulk returns the range of the values without the worst, which would flatten all the rest.
func bulk(values []float64) []float64 {
	if len(values) == 0 {
		return nil
	}
	sorted := slices.Sorted(slices.Values(values))
	return []float64{sorted[len(sorted)/50], sorted[len(sorted)*3/4]}
}
