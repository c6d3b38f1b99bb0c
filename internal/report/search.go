package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/plotter"

	"racetune/internal/study"
	"racetune/internal/table"
	"racetune/internal/term"
	"racetune/tuner"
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
	return spanning("tuning runs, in all classes", false, 0, float64(max(e.tuningRuns, e.stage().Budget)))
}

func (e *evidence) progress() section {
	return section{ID: "progress", Title: "Progress against budget", Parts: e.perClass("progress", (*class).progressChart),
		Lead: "A dot is a configuration at the time of its first run, measured against the final winner on the training instances that both ran; " +
			"most rest on few runs. The line is the best configuration tried so far, as predicted by a model of the whole study. " +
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
	drawing.line("best so far, predicted", blue, 2, steps...)
	drawing.points("winner", vermilion, pyramid, 4.5, xy(float64(c.winner.runs[0].at), 0))
	return drawing
}

// contenders returns the candidates worth a prediction each, in the order of their first runs.
func (c *class) contenders() []*candidate {
	const most = 300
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

func (e *evidence) race() section {
	s := section{ID: "race", Title: "The race", Parts: e.perClass("race", (*class).raceChart),
		Lead: "The configurations that got the most runs, named by how they differ from the winner. Each tick is a run. " +
			"A cross marks one that a statistical test dropped; the others fell behind in the model, or stayed to the end."}
	if len(s.Parts) > 0 && len(e.events) > 0 {
		s.Parts[0].Grid = e.decisions()
	}
	return s
}

func (c *class) raceChart() *chart {
	const lanes, ticksPerLane = 8, 40
	field := c.mostRun(lanes)
	names := []string{fmt.Sprintf("winner (%d)", len(c.winner.runs))}
	for _, other := range field[1:] {
		names = append(names, fmt.Sprintf("%s (%d)", c.brief(c.describe(other.config)), len(other.runs)))
	}
	drawing := newChart(c.study.runAxis(), listing("configuration (runs)", names))
	drawing.height = max(drawing.height, 130)
	for i, other := range field {
		y, colour, last := drawing.y.at(i), blue, other.runs[len(other.runs)-1].at
		if other == c.winner {
			colour = vermilion
		}
		drawing.line("", faded(colour, 0x50), 1.5, xy(float64(other.runs[0].at), y), xy(float64(last), y))
		var ticks []plotter.XY
		for _, r := range thin(other.runs, ticksPerLane) {
			ticks = append(ticks, xy(float64(r.at), y))
		}
		drawing.points("", colour, tick{}, 3, ticks...)
		if at, ok := c.dropped(other); ok && other != c.winner {
			drawing.points("", black, cross, 4.5, xy(float64(at), y))
		}
	}
	return drawing
}

// brief names a configuration in the room that an axis has.
func (c *class) brief(config table.Config) string {
	const room = 24
	text := []rune(config.Versus(c.Config))
	if family := config.Family(); family == c.Config.Family() && family != "" && len(config.Values()) > 0 {
		text = text[len([]rune(family))+1:]
	}
	if len(text) > room {
		return string(text[:room-1]) + "…"
	}
	return string(text)
}

// dropped returns when a test last dropped the candidate from this class's race.
func (c *class) dropped(other *candidate) (at int, ok bool) {
	settings := other.config.Settings()
	for _, event := range slices.Backward(c.study.events) {
		if event.Kind == tuner.Dropped && slices.Equal(event.Config, settings) && (event.Class == c.row || c.study.learned()) {
			return event.Run, true
		}
	}
	return 0, false
}

// learned reports whether classes were split during the study. An event's class is then not a row of the final table.
func (e *evidence) learned() bool {
	return slices.ContainsFunc(e.events, func(event study.Event) bool { return event.Kind == tuner.Split })
}

func (e *evidence) decisions() *grid {
	g := &grid{Summary: "Every decision, with its evidence", Header: []string{"Run", "Decision", "Configuration", "Evidence"}}
	if len(e.events) > mostListed {
		g.Summary = fmt.Sprintf("The last %d of %d decisions, with their evidence", mostListed, len(e.events))
	}
	named := !e.learned() && len(e.table.Rows) > 1
	for _, event := range e.events[max(0, len(e.events)-mostListed):] {
		decision := map[tuner.EventKind]string{tuner.Leader: "leads", tuner.Dropped: "dropped", tuner.Split: "gets its own class"}[event.Kind]
		if named && event.Class >= 0 && event.Class < len(e.table.Rows) {
			decision += " in " + e.table.Rows[event.Class].Name
		}
		text := spellSettings(event.Config)
		if config, err := e.setup.Space.Parse(event.Config); err == nil && event.Config != nil {
			text = table.ConfigOf(e.setup.Space, config).String()
		}
		g.Rows = append(g.Rows, []string{strconv.Itoa(event.Run), decision, shorten(text, 400), event.Evidence})
	}
	return g
}

func (e *evidence) families() section {
	s := section{ID: "families", Title: "The families side by side",
		Lead: "Each family's most promising configuration, measured against the winner on the training instances that both ran, " +
			"with a 95% interval where there are several. The winner was chosen on these runs, so they flatter it a little. " +
			"A family with few runs was given up early, and might do better than it shows here."}
	if len(e.setup.Space.Families()) > 1 {
		s.Parts = e.perClass("families", (*class).familiesChart)
	}
	return s
}

// entrant is a family's showing in one class.
type entrant struct {
	name       string
	runs       int
	best       *candidate
	gap        gap
	isMeasured bool
}

func (c *class) entrants() []entrant {
	var entrants []entrant
	for _, family := range c.study.setup.Space.Families() {
		e, least := entrant{name: family.Name}, math.Inf(1)
		for _, other := range c.candidates {
			if other.config.Text("family") == family.Name {
				e.runs += len(other.runs)
			}
		}
		// A pessimistic prediction prefers a configuration that is known to be good to one that might be.
		for _, other := range c.contenders() {
			if other.config.Text("family") != family.Name {
				continue
			}
			if high := c.predicted(other.config).high; high < least {
				e.best, least = other, high
			}
		}
		if family.Name == c.Config.Family() {
			e.best = c.winner
		}
		if e.best == nil {
			continue
		}
		if e.gap, e.isMeasured = c.measured(e.best); !e.isMeasured {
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
		if e.gap.instances > 3 {
			span = append(span, 100*e.gap.low, 100*e.gap.high)
		}
	}
	drawing := newChart(spanning(c.gapLabel(), false, span...), listing("family", names))
	drawing.vertical("", black, 0)
	for i, e := range entrants {
		switch {
		case e.best == c.winner:
			drawing.points("winner", vermilion, pyramid, 4.5, xy(0, drawing.y.at(i)))
		case e.isMeasured:
			drawing.interval("measured", blue, i, e.gap)
		default:
			drawing.interval("predicted", sky, i, e.gap)
		}
	}
	return drawing
}
