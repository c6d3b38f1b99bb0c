package tune

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/evaluate"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/table"
	"racetune/tuner"
)

// checkLimits refuses what does not go with limits, a trade-off or stopping.
func (j *job) checkLimits() error {
	o := j.Options
	switch {
	case j.strategy() != tuner.Model && (j.Scenario.Limited() || o.Stall > 0):
		return input.Usagef("require, trade_off and --stall need --strategy model")
	case j.Scenario.TradeOff != "" && (o.Stall > 0 || o.StopAt.Given):
		return input.Usagef("--stop-at and --stall are for one objective, and the scenario has a trade_off")
	case j.Scenario.Limited() && o.Capping == "on":
		return input.Usagef("a capped run does not show its measures; remove --capping")
	}
	return nil
}

// limit tells the tuner what is asked beside a low objective.
func (j *job) limit(options *tuner.Options) {
	options.Require, options.TradeOff, options.Stall = j.Scenario.Require, j.Scenario.TradeOff, j.Options.Stall
	if j.Options.StopAt.Given {
		options.StopAt = new(j.reported(j.Options.StopAt.Value))
	}
}

// reported turns a value that is minimised into the user's, and back.
func (j *job) reported(value float64) float64 {
	if j.Spec.Maximise {
		return 0 - value
	}
	return value
}

// measured fails a run that lacks a measure that counts, or leaving it out would be a way to meet a limit.
func (j *job) measured(runner run.Runner) run.Runner {
	return run.Func(func(ctx context.Context, request run.Request) (objective.Result, error) {
		result, err := runner.Run(ctx, request)
		for _, name := range j.Scenario.Needed() {
			if _, found := j.Objective(request.Cutoff).Read(result, name); !found && err == nil && result.Solved() {
				return objective.Result{Status: objective.Crashed, Seconds: result.Seconds, Measures: result.Measures,
					Note: fmt.Sprintf("gave no number for the measure %s", name)}, nil
			}
		}
		return result, err
	})
}

// withLimits gives a row what the tuning runs show. The test replaces that.
func (j *job) withLimits(row table.Row, answer tuner.Row) table.Row {
	unit := "tuning run"
	if len(answer.Instances) >= objective.FewestSampled {
		unit = "training instance"
	}
	for i, limit := range j.Scenario.Require {
		var estimate objective.Estimate
		if i < len(answer.Estimates) {
			estimate = answer.Estimates[i]
		}
		row.Limits = append(row.Limits, table.NewCheck(limit, estimate, unit))
	}
	for _, c := range answer.Front {
		row.Front = append(row.Front, j.compromise(table.ConfigOf(j.Space, c.Config), c.Cost, c.Measure, term.Count(c.Runs, "tuning run")))
	}
	if len(j.test) == 0 { // or else the test knows better which are dominated
		row.Front = j.undominated(row.Front)
	}
	return row
}

func (j *job) compromise(config table.Config, cost, measure float64, on string) table.Compromise {
	values := map[string]float64{objective.Cost: table.Tidy(j.reported(cost)), objective.TradeOff(j.Scenario.TradeOff).Measure: table.Tidy(measure)}
	return table.Compromise{Config: config, Values: values, Evidence: on}
}

// undominated keeps those that no other beats in both objectives, from the best cost on.
func (j *job) undominated(front []table.Compromise) (kept []table.Compromise) {
	traded := objective.TradeOff(j.Scenario.TradeOff)
	measure := func(c table.Compromise) float64 { return traded.Excess(c.Values[traded.Measure]) }
	for _, c := range slices.SortedStableFunc(slices.Values(front), func(a, b table.Compromise) int {
		return cmp.Or(cmp.Compare(j.reported(a.Values[objective.Cost]), j.reported(b.Values[objective.Cost])), cmp.Compare(measure(a), measure(b)))
	}) {
		if kept == nil || measure(c) < measure(kept[len(kept)-1]) {
			kept = append(kept, c)
		}
	}
	return kept
}

// frontPolicies returns the table with each row's first compromise, then with its second, and so on.
func (j *job) frontPolicies(t *table.Table) (policies []evaluate.Policy, _ error) {
	for k := 0; slices.ContainsFunc(t.Rows, func(row table.Row) bool { return k < len(row.Front) }); k++ {
		other := *t
		other.Rows = slices.Clone(t.Rows)
		for i, row := range t.Rows {
			if k < len(row.Front) {
				other.Rows[i].Config = row.Front[k].Config
			}
		}
		policy, err := evaluate.Apply(j.Problem, &other)
		if err != nil {
			return nil, err
		}
		policies = append(policies, policy)
	}
	return policies, nil
}

// testLimits holds each row against the limits, and measures its front, on its own test instances.
// The entrants of m are the table, the baseline and, from firstOfFront on, those of frontPolicies.
func (j *job) testLimits(t *table.Table, m *evaluate.Matrix, firstOfFront int) {
	for i := range t.Rows {
		row, units := &t.Rows[i], j.testUnits(t, m, i)
		if len(units[0]) == 0 {
			row.Front = j.undominated(row.Front)
			continue
		}
		o := j.Objective(m.Cutoff)
		row.Limits = nil
		for _, limit := range j.Scenario.Require {
			check := table.NewCheck(limit, o.Estimate(limit.Measure, units[0]), j.testUnit())
			if baseline := o.Estimate(limit.Measure, units[1]); baseline.N > 0 {
				check.Baseline = new(table.Tidy(baseline.Mean))
			}
			row.Limits = append(row.Limits, check)
		}
		var front []table.Compromise
		for k, c := range row.Front {
			own := units[firstOfFront+k]
			cost, measure := o.Estimate(objective.Cost, own), o.Estimate(t.TradedMeasure(), own)
			breaks := func(limit objective.Limit) bool { return limit.Excess(o.Estimate(limit.Measure, own).Mean) > 0 }
			if cost.N == len(own) && measure.N > 0 && !slices.ContainsFunc(j.Scenario.Require, breaks) {
				front = append(front, j.compromise(c.Config, cost.Mean, measure.Mean, term.Count(cost.N, j.testUnit())))
			}
		}
		row.Front = j.undominated(front)
	}
}

// testUnits gives each entrant's runs on each of a row's test instances. Copies of an instance are one.
func (j *job) testUnits(t *table.Table, m *evaluate.Matrix, row int) [][][]objective.Result {
	units, unitOf := make([][][]objective.Result, len(m.Results)), map[string]int{}
	for place, instance := range m.Instances {
		if evaluate.Row(j.Problem, t, instance) != row {
			continue
		}
		digest := j.Instances[instance].Digest
		_, known := unitOf[digest]
		for e := range units {
			if !known {
				unitOf[digest], units[e] = len(units[e]), append(units[e], nil)
			}
			units[e][unitOf[digest]] = append(units[e][unitOf[digest]], m.Results[e][place]...)
		}
	}
	return units
}

func (j *job) testUnit() string {
	if j.Scenario.NoInstances {
		return "fresh seed"
	}
	return "held-out instance"
}
