package report

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/plotter"

	"racetune/space"
	"racetune/tuner"
)

// effects returns the model's effects within the winner's family, with shares that sum to 1.
func (c *class) effects() []tuner.Effect {
	effects := slices.DeleteFunc(slices.Clone(c.model.Effects), func(effect tuner.Effect) bool {
		return c.Config.Family() != "" && effect.Name == "family" || !(effect.Importance > 0)
	})
	total := 0.0
	for _, effect := range effects {
		total += effect.Importance
	}
	for i := range effects {
		effects[i].Importance /= total
	}
	return effects
}

func (c *class) ownName(parameter string) string {
	return strings.TrimPrefix(parameter, c.Config.Family()+".")
}

func (e *evidence) curves() section {
	const most, leastShare = 4, 0.06
	s := section{ID: "curves", Title: "What each parameter does",
		Lead: "One parameter moves while the others keep the winner's values. The curve and its 95% band are predicted by a model " +
			"of the runs; grey dots are measured configurations that differ from the winner in that parameter alone. " +
			"A flat stretch means that the exact value matters little."}
	var figures []figure
	for _, c := range e.classes {
		for i, effect := range c.effects() {
			if i < most && effect.Importance >= leastShare {
				name := c.ownName(effect.Name)
				title := c.Name + ": " + strings.TrimSpace(c.Config.Family()+" "+name)
				figures = append(figures, c.figure(fmt.Sprintf("curve%d-%s", i+1, slug(name)), title, c.curveChart(effect)))
			}
		}
	}
	if figures != nil {
		s.Parts = []part{{Figures: figures}}
	}
	return s
}

// slug keeps the part of a name that is safe in any file's name.
func slug(name string) string {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') })
	joined := strings.Join(words, "_")
	return joined[:min(len(joined), 40)]
}

func (c *class) curveChart(effect tuner.Effect) *chart {
	at, _ := c.study.setup.Space.Index(effect.Name)
	param := c.study.setup.Space.Params()[at]
	origin, originName := c.origin()
	var marked []string // the origin's value, if it has one
	if at := slices.IndexFunc(origin, func(s space.Setting) bool { return s.Name == effect.Name }); at >= 0 {
		marked = append(marked, origin[at].Value)
	}
	if param.Numeric() {
		return c.numericChart(effect, param.Log, marked, originName)
	}
	return c.choiceChart(effect, marked, originName)
}

func parseNumber(text string) float64 {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

func (c *class) numericChart(effect tuner.Effect, log bool, marked []string, originName string) *chart {
	chosen := c.winner.config.Text(effect.Name)
	var curve, lower, upper, dots []plotter.XY
	xs, ys := []float64{parseNumber(chosen)}, []float64{0}
	estimates := append(slices.Clone(effect.Curve), tuner.Estimate{Value: chosen})
	slices.SortStableFunc(estimates, func(a, b tuner.Estimate) int { return cmp.Compare(parseNumber(a.Value), parseNumber(b.Value)) })
	for _, estimate := range estimates {
		x := parseNumber(estimate.Value)
		curve, lower, upper = append(curve, xy(x, 100*estimate.Loss)), append(lower, xy(x, 100*estimate.Low)), append(upper, xy(x, 100*estimate.High))
		xs, ys = append(xs, x), append(ys, 100*estimate.Low, 100*estimate.High)
	}
	var heights []float64
	for value, g := range c.neighbours(effect.Name) {
		dots, heights = append(dots, xy(parseNumber(value), 100*g.mean)), append(heights, 100*g.mean)
	}
	for _, value := range marked {
		xs = append(xs, parseNumber(value))
	}
	drawing := newChart(spanning(c.ownName(effect.Name), log, xs...), spanning(c.gapLabel(), false, append(ys, bulk(heights)...)...))
	drawing.height = 195
	drawing.band("", faded(sky, 0x50), lower, upper)
	drawing.points("measured", faded(grey, 0xa0), square, 1.6, dots...)
	drawing.predictedCurve("predicted", curve...)
	for _, value := range marked {
		drawing.vertical(originName+" "+value, black, parseNumber(value))
	}
	drawing.points("tuned "+chosen, vermilion, pyramid, 4.5, xy(parseNumber(chosen), 0))
	return drawing
}

func (c *class) choiceChart(effect tuner.Effect, marked []string, originName string) *chart {
	chosen := c.winner.config.Text(effect.Name)
	estimates := slices.Clone(effect.Curve)
	if len(estimates) > mostRows {
		slices.SortStableFunc(estimates, func(a, b tuner.Estimate) int { return cmp.Compare(a.Loss, b.Loss) })
		estimates = estimates[:mostRows]
	}
	var names []string
	span := []float64{0}
	for _, estimate := range estimates {
		name := estimate.Value
		if slices.Contains(marked, name) {
			name += " (" + originName + ")"
		}
		names, span = append(names, name), append(span, 100*estimate.Low, 100*estimate.High)
	}
	drawing := newChart(spanning(c.gapLabel(), false, span...), listing(c.ownName(effect.Name), names))
	drawing.height = max(drawing.height, 195)
	drawing.vertical("", black, 0)
	for value, g := range c.neighbours(effect.Name) {
		if i := slices.IndexFunc(estimates, func(e tuner.Estimate) bool { return e.Value == value }); i >= 0 {
			drawing.points("measured", faded(grey, 0xa0), square, 2, xy(100*g.mean, drawing.y.at(i)-0.2))
		}
	}
	for i, estimate := range estimates {
		if estimate.Value == chosen {
			drawing.points("tuned", vermilion, pyramid, 4.5, xy(0, drawing.y.at(i)))
		} else {
			drawing.predictedInterval(i, gap{mean: estimate.Loss, low: estimate.Low, high: estimate.High})
		}
	}
	return drawing
}

// neighbours yields the value and the measured gap of candidates that differ from the winner in one parameter alone.
func (c *class) neighbours(parameter string) iter.Seq2[string, gap] {
	const most = 120
	at, _ := c.study.setup.Space.Index(parameter)
	centre := c.winner.config.Unit()
	near := slices.DeleteFunc(slices.Clone(c.candidates), func(other *candidate) bool {
		point := other.config.Unit()
		for i, u := range point {
			if i != at && cmp.Compare(u, centre[i]) != 0 { // unlike !=, this takes two NaNs as equal
				return true
			}
		}
		return other == c.winner
	})
	return func(yield func(string, gap) bool) {
		for _, other := range thin(near, most) {
			if g, ok := c.measured(other); ok && !yield(other.config.Text(parameter), g) {
				return
			}
		}
	}
}

func (e *evidence) importance() section {
	s := section{ID: "importance", Title: "Which changes matter",
		Lead: "A parameter's importance is its share of the variation that the model predicts around the winner. " +
			"The path leads from the starting values of the winner's family to the winner, taking the most helpful change first. " +
			"Each step says how far behind the winner it is: predicted by the model, and measured if that very configuration was run. " +
			"racetune ablate measures every step."}
	for _, c := range e.classes {
		p := part{Title: c.Name, Grid: c.path()}
		if effects := c.effects(); len(effects) > 1 {
			p.Figures = []figure{c.figure("importance", "Importance, predicted", c.importanceChart(effects))}
		}
		if p.Grid == nil {
			p.Text = "There is no path to show: the winner is where tuning started, or there were no starting values."
		}
		s.Parts = append(s.Parts, p)
	}
	return s
}

func (c *class) importanceChart(effects []tuner.Effect) *chart {
	const most = 10
	effects = effects[:min(len(effects), most)]
	var names []string
	for _, effect := range effects {
		names = append(names, c.ownName(effect.Name))
	}
	drawing := newChart(axis{label: "share of predicted variation (%)", high: 100}, listing("parameter", names))
	drawing.height = max(drawing.height, 110)
	for i, effect := range effects {
		const half = 0.25
		y, end := drawing.y.at(i), 100*effect.Importance
		drawing.predictedCurve("", xy(0, y-half), xy(end, y-half), xy(end, y+half), xy(0, y+half))
	}
	return drawing
}
