package report

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/plotter"

	"racetune/internal/study"
	"racetune/internal/table/rule"
)

func (e *evidence) splits() section {
	const most = 6
	s := section{ID: "classes", Title: "Where the classes divide",
		Lead: "Every instance, on each feature that a rule reads. A threshold in a wide gap is safe for new instances; " +
			"near one that cuts through a crowd, either row may do."}
	if e.table == nil {
		return s
	}
	var figures []figure
	names := e.table.Features()
	for i, name := range names[:min(len(names), most)] {
		figures = append(figures, figure{fmt.Sprintf("feature%d-%s", i+1, slug(name)), name, e.splitChart(name)})
	}
	if figures != nil {
		s.Parts = []part{{Figures: figures}}
	}
	return s
}

func (e *evidence) splitChart(feature string) *chart {
	var rowNames []string
	var thresholds []float64
	for _, row := range e.table.Rows[:min(len(e.table.Rows), mostRows)] {
		rowNames = append(rowNames, row.Name)
		for _, leaf := range row.When.Comparisons() {
			if leaf.Kind == rule.Number && strings.EqualFold(leaf.Feature, feature) {
				thresholds = append(thresholds, leaf.Number)
			}
		}
	}
	shown := thin(slices.DeleteFunc(slices.Clone(e.setup.Instances), func(instance study.Instance) bool {
		_, ok := instance.Features.Get(feature)
		return !ok || instance.Unused || instance.Row >= len(rowNames)
	}), mostDots/2)
	xs, x := place(feature, shown, thresholds)
	c := newChart(x, listing("class", rowNames))
	c.height = max(c.height, 150)
	var training, test []plotter.XY
	for i, instance := range shown {
		if at := xy(xs[i], c.y.at(instance.Row)+jitter(i)); instance.Test {
			test = append(test, at)
		} else {
			training = append(training, at)
		}
	}
	c.points("training instance", faded(blue, 0xa0), square, 2, training...)
	c.points("test instance", faded(orange, 0xd0), pyramid, 2.6, test...)
	for _, threshold := range thresholds {
		c.vertical("threshold", black, threshold)
	}
	return c
}

// place returns each instance's coordinate and the axis for them. Texts stand side by side, the later ones together.
func place(feature string, shown []study.Instance, thresholds []float64) ([]float64, axis) {
	const mostTexts, room = 5, 9
	xs := make([]float64, len(shown))
	var texts, names []string
	for i, instance := range shown {
		value, _ := instance.Features.Get(feature)
		if xs[i] = value.Number; !value.IsText() {
			continue
		}
		if !slices.Contains(texts, value.Text) {
			texts = append(texts, value.Text)
		}
		xs[i] = float64(min(slices.Index(texts, value.Text), mostTexts)) + jitter(i*i)
	}
	if texts == nil {
		all := slices.Concat(xs, thresholds)
		return xs, spanning(feature, wide(all), all...)
	}
	for _, text := range texts[:min(len(texts), mostTexts)] {
		names = append(names, shorten(text, room))
	}
	if len(texts) > mostTexts {
		names = append(names, "others")
	}
	return xs, naming(feature, names)
}
