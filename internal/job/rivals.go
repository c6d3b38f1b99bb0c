package job

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"

	"racetune/internal/input"
	"racetune/internal/problem"
	"racetune/internal/table"
	"racetune/internal/target"
	"racetune/space"
	"racetune/tuner"
)

// rival is something that the user had before tuning.
type rival struct {
	name   string // to follow the word "against"
	policy problem.Policy
}

// findRivals returns the user's start, or else every published default.
func (j *job) findRivals() ([]rival, error) {
	if j.Options.Start != "" {
		start, err := table.Open(j.Options.Start)
		if err != nil {
			return nil, err
		}
		policy, err := j.Apply(start)
		return []rival{{"the start (" + j.Options.Start + ")", policy}}, err
	}
	if len(j.Scenario.Start) > 0 {
		config, err := j.Spec.Space.Parse(j.Scenario.Start[0])
		if err != nil {
			return nil, input.Errorf(j.Scenario.Path, 0, "the first start configuration: %w", err)
		}
		return []rival{{"the scenario's starting configuration", j.Everywhere(config)}}, nil
	}
	rivals := j.defaults()
	if len(rivals) == 0 {
		if middle, ok := j.Space.FromUnit(slices.Repeat([]float64{math.NaN()}, len(j.Space.Params()))); ok {
			rivals = append(rivals, rival{"the middle of each range (the scenario has no starting configuration)", j.Everywhere(middle)})
		}
	}
	return rivals, nil
}

// defaults starts with the table "paper" where its families are tuned, and then has each family that differs from it.
func (j *job) defaults() []rival {
	var rivals []rival
	if paper, err := table.Open("paper"); err == nil && len(j.Builtin()) > 0 {
		policy, err := j.Apply(paper)
		if err == nil && !slices.ContainsFunc(policy, func(c space.Config) bool { return !slices.Contains(j.Builtin(), c.Text("family")) }) {
			rivals = append(rivals, rival{"the papers' values", policy})
		}
	}
	for _, family := range j.Options.Families {
		policy, err := j.Defaults(family)
		if err != nil { // an outside program need not have defaults
			continue
		}
		name := "the published values of " + family
		if j.Spec.Programs[family] != nil {
			name = "the defaults of " + cmp.Or(family, "the program")
		}
		if len(rivals) == 0 || !slices.EqualFunc(policy, rivals[0].policy, func(a, b space.Config) bool { return a.Key() == b.Key() }) {
			rivals = append(rivals, rival{name, policy})
		}
	}
	return rivals
}

// rival returns the one that the test is against, or false if there is none.
func (j *job) rival() (rival, bool) {
	if len(j.rivals) == 0 {
		return rival{}, false
	}
	return j.rivals[max(0, slices.IndexFunc(j.rivals, func(r rival) bool { return r.name == j.stage().Rival }))], true
}

// starts lists the configurations to run first: the rival's, then the scenario's and the published ones.
func (j *job) starts() []space.Config {
	var starts []space.Config
	add := func(config space.Config, err error) {
		if err == nil && !slices.ContainsFunc(starts, func(c space.Config) bool { return c.Key() == config.Key() }) {
			starts = append(starts, config)
		}
	}
	addPolicy := func(policy problem.Policy) {
		for _, config := range j.commonest(policy) {
			add(j.Space.Join(config.Split())) // fails for a family that is not tuned
		}
	}
	if r, ok := j.rival(); ok {
		addPolicy(r.policy)
	}
	for _, settings := range j.Scenario.Start {
		add(j.Space.Closest(settings))
	}
	for _, r := range j.defaults() {
		addPolicy(r.policy)
	}
	return starts
}

// commonest returns the configurations that a policy runs most often in training.
func (j *job) commonest(policy problem.Policy) []space.Config {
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

// chooseRival finds the default that does best in training: each round, the best third by rank goes on
// to further instances. It makes at most the allowed runs.
func (j *job) chooseRival(ctx context.Context, runner target.Runner, firstID, allowed int) (string, error) {
	type entrant struct {
		rival
		losses int
	}
	var alive []entrant
	for _, r := range j.rivals {
		alive = append(alive, entrant{rival: r})
	}
	order, next := j.shuffledTraining(), 0
	for len(alive) > 1 && allowed >= len(alive) {
		roundsLeft := int(math.Ceil(math.Log(float64(len(alive)))/math.Log(3) - 1e-9))
		trial := problem.Trial{Seeds: 1, Cutoff: j.Options.Cutoff, Salt: "rival " + strconv.Itoa(firstID), FirstID: firstID}
		for range min(max(allowed/roundsLeft/len(alive), 1), len(order)) {
			trial.Instances = append(trial.Instances, order[next%len(order)])
			next++
		}
		var policies []problem.Policy
		for _, e := range alive {
			policies = append(policies, e.policy)
		}
		results, runs, err := j.Evaluate(ctx, runner, trial, policies...)
		if err != nil {
			return "", err
		}
		for i := range alive {
			alive[i].losses += losses(results[i], results)
		}
		slices.SortStableFunc(alive, func(a, b entrant) int { return cmp.Compare(a.losses, b.losses) })
		alive, allowed, firstID = alive[:(len(alive)+2)/3], allowed-runs, firstID+runs
	}
	return alive[0].name, nil
}

// losses counts the times that another policy did better on an instance.
func losses(own problem.Results, all []problem.Results) int {
	n := 0
	for _, other := range all {
		for i := range own {
			if tuner.Compare(other[i][0], own[i][0]) < 0 {
				n++
			}
		}
	}
	return n
}

// shuffledTraining takes the folders in turn, so that a few instances already cover them all.
func (j *job) shuffledTraining() []int {
	order, tickets := slices.Clone(j.train), map[int]uint64{}
	for _, instance := range order {
		tickets[instance] = target.Seed("order", j.Options.Seed.String(), j.Instances[instance].Digest)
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
