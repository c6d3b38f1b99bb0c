package report

import (
	"fmt"
	"slices"

	"racetune/internal/evaluate/verdict"
	"racetune/internal/objective"
	"racetune/internal/table"
	"racetune/space"
	"racetune/tuner"
)

// class is one row of the table with the tuning runs on its instances.
type class struct {
	table.Row
	study *evidence
	row   int

	winner     *candidate
	candidates []*candidate // in the order of their first runs
	byKey      map[string]*candidate
	byInstance map[int][]tuningRun // the winner's
	objective  objective.Objective
	basis      objective.Basis
	model      *tuner.Explanation
	scale      scale
}

// candidate is a configuration with its runs in one class.
type candidate struct {
	config space.Config
	runs   []tuningRun
}

// newClass returns nil if the row's configuration has not been run on its instances.
func (e *evidence) newClass(row int, runs []tuningRun) *class {
	c := &class{Row: e.table.Rows[row], study: e, row: row, byKey: map[string]*candidate{}, byInstance: map[int][]tuningRun{}}
	winner, err := e.setup.Space.Parse(table.Joint(c.Config.Family(), c.Config.Settings()))
	if err != nil {
		return nil
	}
	c.chooseBasis(runs)
	for _, r := range runs {
		key := r.key
		if c.byKey[key] == nil {
			c.byKey[key] = &candidate{config: r.Config}
			c.candidates = append(c.candidates, c.byKey[key])
		}
		c.byKey[key].runs = append(c.byKey[key].runs, r)
	}
	if c.winner = c.byKey[winner.Key()]; c.winner == nil {
		return nil
	}
	for _, r := range c.winner.runs {
		c.byInstance[r.Instance] = append(c.byInstance[r.Instance], r)
	}
	return c
}

// chooseBasis decides what the class's plots compare. Where most runs reach the
// best cost seen, costs say little, so it rewrites the results in terms of effort.
func (c *class) chooseBasis(runs []tuningRun) {
	setup := c.study.setup
	c.objective, c.basis = setup.Objective(setup.Cutoff), setup.Goal.Basis()
	if setup.Goal == objective.Runtime {
		return
	}
	best := map[int]objective.Result{}
	for _, r := range runs {
		if known, ok := best[r.Instance]; !ok || objective.Compare(r.Result, known) < 0 {
			best[r.Instance] = r.Result
		}
	}
	ties := -len(best) // each best run ties with itself
	for _, r := range runs {
		if objective.SameCost(r.Result, best[r.Instance]) && r.Effort > 0 {
			ties++
		}
	}
	if 2*ties > len(runs) {
		c.objective, c.basis = objective.Objective{}, objective.ByEffort
		for i, r := range runs {
			runs[i].Result = objective.AsEffort(r.Result, best[r.Instance])
		}
	}
}

// modelRuns bounds the runs that all models together learn from, and so the report's time.
const modelRuns = 8000

func (c *class) fit(classes int) (err error) {
	share := modelRuns / max(classes, 2)
	var runs []tuner.Run
	for _, other := range c.candidates {
		if other != c.winner {
			for _, r := range other.runs {
				runs = append(runs, r.Run)
			}
		}
	}
	runs = thin(runs, share)
	for _, r := range thin(c.winner.runs, share/8) {
		runs = append(runs, r.Run)
	}
	options := tuner.Options{Space: c.study.setup.Space, Objective: c.objective, Seed: 1}
	places := map[int]int{}
	for i, r := range runs {
		if _, ok := places[r.Instance]; !ok {
			places[r.Instance] = len(places)
			options.BestKnown = append(options.BestKnown, c.study.bestKnown(r.Instance))
		}
		runs[i].Instance = places[r.Instance]
	}
	options.Instances = len(places)
	if c.model, err = tuner.Explain(options, runs, c.winner.config); err == nil {
		c.calibrate()
	}
	return err
}

// calibrate puts the model's curves and predictions on the scale of the measurements.
func (c *class) calibrate() {
	const most = 600
	var seen []observation
	for _, other := range thin(c.candidates, most) {
		if g, ok := c.measured(other); ok {
			loss, _ := c.model.Predict(other.config)
			seen = append(seen, observation{loss, g.mean})
		}
	}
	c.scale = newScale(seen)
	for _, effect := range c.model.Effects {
		for i, e := range effect.Curve {
			effect.Curve[i] = tuner.Estimate{Value: e.Value, Loss: c.scale.at(e.Loss), Low: c.scale.at(e.Low), High: c.scale.at(e.High)}
		}
	}
}

func (e *evidence) bestKnown(instance int) float64 {
	return e.setup.Instances[instance].Pair().BestKnown
}

// gap is how much worse than the winner a configuration is, as a fraction with a 95% interval.
type gap struct {
	mean, low, high float64
	instances       int // behind a measured gap
}

// hasInterval is false for a measurement on so few instances that its interval spans nearly everything.
func (g gap) hasInterval() bool { return g.instances == 0 || g.instances >= 4 }

func (g gap) String() string {
	if !g.hasInterval() {
		return verdict.Percent(g.mean)
	}
	return fmt.Sprintf("%s\n[%s, %s]", verdict.Percent(g.mean), verdict.Percent(g.low), verdict.Percent(g.high))
}

// measured compares a candidate with the winner on the instances that both ran,
// on the same seeds where it can. It reports false if they share none.
func (c *class) measured(other *candidate) (gap, bool) {
	var pairs []objective.Pair
	places := map[int]int{}
	for _, r := range other.runs {
		ours := c.byInstance[r.Instance]
		if len(ours) == 0 {
			continue
		}
		if _, ok := places[r.Instance]; !ok {
			places[r.Instance] = len(pairs)
			pairs = append(pairs, objective.Pair{BestKnown: c.study.bestKnown(r.Instance)})
		}
		pair := &pairs[places[r.Instance]]
		partner := slices.IndexFunc(ours, func(own tuningRun) bool { return own.Seed == r.Seed })
		if partner < 0 {
			partner = len(pair.Ours) % len(ours)
		}
		pair.Ours, pair.Baseline = append(pair.Ours, ours[partner].Result), append(pair.Baseline, r.Result)
	}
	v := verdict.Measure(c.objective, pairs)
	return gap{v.Gain, v.Low, v.High, v.Instances}, v.Tested()
}

func (c *class) predicted(config space.Config) gap {
	loss, stderr := c.model.Predict(config)
	return gap{mean: c.scale.at(loss), low: c.scale.at(loss - 1.96*stderr), high: c.scale.at(loss + 1.96*stderr)}
}

// gapLabel names the axis of gaps.
func (c *class) gapLabel() string {
	if c.basis == objective.ByScore || c.study.setup.Maximise {
		return "behind winner (%)"
	}
	return string(c.basis) + " over winner (%)"
}

func (c *class) describe(config space.Config) table.Config {
	return table.ConfigOf(c.study.setup.Space, config)
}

// figure names a plot of this class.
func (c *class) figure(kind, title string, drawing *chart) figure {
	return figure{Name: fmt.Sprintf("row%d-%s", c.row+1, kind), Title: title, chart: drawing}
}
