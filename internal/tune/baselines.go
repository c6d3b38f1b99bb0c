package tune

import (
	"cmp"
	"context"
	"math"
	"slices"

	"racetune/internal/base/input"
	"racetune/internal/evaluate"
	"racetune/internal/run"
	"racetune/internal/table"
	"racetune/space"
)

// baseline is something that the user had before tuning.
type baseline struct {
	name   string // to follow the word "against"
	policy evaluate.Policy
}

// findBaselines returns the user's start, or else every published default.
func (j *job) findBaselines() ([]baseline, error) {
	if j.Options.Start != "" {
		start, err := table.Open(j.Options.PathOrName(j.Options.Start))
		if err != nil {
			return nil, err
		}
		policy, err := evaluate.Apply(j.Problem, start)
		return []baseline{{"the start (" + j.Options.Start + ")", policy}}, err
	}
	if len(j.Scenario.Start) > 0 {
		config, err := j.Spec.Space.Parse(j.Scenario.Start[0])
		if err != nil {
			return nil, input.Errorf(j.Scenario.Path, 0, "the first start configuration: %w", err)
		}
		return []baseline{{"the scenario's starting configuration", evaluate.Everywhere(j.Problem, config)}}, nil
	}
	baselines := j.defaults()
	if len(baselines) == 0 {
		if middle, ok := j.Space.FromUnit(slices.Repeat([]float64{math.NaN()}, len(j.Space.Params()))); ok {
			baselines = append(baselines, baseline{"the middle of each range (the scenario has no starting configuration)", evaluate.Everywhere(j.Problem, middle)})
		}
	}
	return baselines, nil
}

// defaults starts with the table "paper" where its families are tuned, and then has each family that differs from it.
func (j *job) defaults() []baseline {
	var baselines []baseline
	if paper, err := table.Open("paper"); err == nil && len(j.Builtin()) > 0 {
		policy, err := evaluate.Apply(j.Problem, paper)
		if err == nil && !slices.ContainsFunc(policy, func(c space.Config) bool { return !slices.Contains(j.Builtin(), c.Text("family")) }) {
			baselines = append(baselines, baseline{"the papers' values", policy})
		}
	}
	for _, family := range j.Options.Families {
		policy, err := evaluate.Defaults(j.Problem, family)
		if err != nil { // an outside program need not have defaults
			continue
		}
		name := "the published values of " + family
		if j.Spec.Programs[family] != nil {
			name = "the defaults of " + cmp.Or(family, "the program")
		}
		if len(baselines) == 0 || !slices.EqualFunc(policy, baselines[0].policy, func(a, b space.Config) bool { return a.Key() == b.Key() }) {
			baselines = append(baselines, baseline{name, policy})
		}
	}
	return baselines
}

// baseline returns the one that the test is against, or false if there is none.
func (j *job) baseline() (baseline, bool) {
	if len(j.baselines) == 0 {
		return baseline{}, false
	}
	return j.baselines[max(0, slices.IndexFunc(j.baselines, func(b baseline) bool { return b.name == j.stage().Baseline }))], true
}

// trainingBaseline gives the baseline's configuration on each training instance. It is zero where its family is not tuned.
func (j *job) trainingBaseline() []space.Config {
	b, ok := j.baseline()
	if !ok {
		return nil
	}
	configs := make([]space.Config, len(j.train))
	for place, instance := range j.train {
		if config, err := j.Space.Join(b.policy[instance].Split()); err == nil {
			configs[place] = config
		}
	}
	return configs
}

// starts lists the configurations to run first: the baseline's, then the scenario's and the published ones.
func (j *job) starts() []space.Config {
	var starts []space.Config
	add := func(config space.Config, err error) {
		if err == nil && !slices.ContainsFunc(starts, func(c space.Config) bool { return c.Key() == config.Key() }) {
			starts = append(starts, config)
		}
	}
	addPolicy := func(policy evaluate.Policy) {
		for _, config := range j.commonest(policy) {
			add(j.Space.Join(config.Split())) // fails for a family that is not tuned
		}
	}
	if b, ok := j.baseline(); ok {
		addPolicy(b.policy)
	}
	for _, settings := range j.Scenario.Start {
		add(j.Space.Closest(settings))
	}
	for _, b := range j.defaults() {
		addPolicy(b.policy)
	}
	for _, family := range j.Builtin() {
		for _, mix := range j.mixes(family) {
			add(j.Space.Join(family, mix))
		}
	}
	return starts
}

// commonest returns the configurations that a policy runs most often in training.
func (j *job) commonest(policy evaluate.Policy) []space.Config {
	const most = 8
	var configs []space.Config
	uses := map[string]int{}
	for _, instance := range j.train {
		if uses[policy[instance].Key()]++; uses[policy[instance].Key()] == 1 {
			configs = append(configs, policy[instance])
		}
	}
	slices.SortStableFunc(configs, func(a, b space.Config) int { return cmp.Compare(uses[b.Key()], uses[a.Key()]) })
	return configs[:min(len(configs), most)]
}

// chooseBaseline finds the default that does best in training, in at most the allowed runs.
func (j *job) chooseBaseline(ctx context.Context, runner run.Runner, firstID, allowed int) (string, error) {
	var policies []evaluate.Policy
	for _, b := range j.baselines {
		policies = append(policies, b.policy)
	}
	best, err := evaluate.Best(ctx, j.Problem, runner, policies, j.shuffledTraining(), firstID, allowed)
	if err != nil {
		return "", err
	}
	return j.baselines[best].name, nil
}

// shuffledTraining takes the folders in turn, so that a few instances already cover them all.
func (j *job) shuffledTraining() []int {
	order, tickets := slices.Clone(j.train), map[int]uint64{}
	for _, instance := range order {
		tickets[instance] = run.Seed("order", j.Options.Seed.String(), j.Instances[instance].Digest)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(tickets[a], tickets[b]) })
	turn, taken := map[int]int{}, map[string]int{}
	for _, instance := range order {
		turn[instance] = taken[j.Instances[instance].Folder()]
		taken[j.Instances[instance].Folder()]++
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(turn[a], turn[b]) })
	return order
}
