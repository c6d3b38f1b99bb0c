package tune

import (
	"context"

	"racetune/internal/base/term"
	"racetune/internal/run"
	"racetune/internal/study"
	"racetune/internal/study/session"
	"racetune/space"
	"racetune/tuner"
)

// recorded is a runner that answers from the journal where it can, and stores every other run as it ends.
func (j *job) recorded(phase study.Phase) run.Runner {
	return j.journal.Runner(phase, len(j.setup.Stages)-1, j.measured(j.runner))
}

// matcher finds out which stored runs still hold for the job as it is now.
type matcher struct {
	*job
	byDigest map[string]int // an instance's place in train
	configs  map[string]space.Config
}

func (j *job) newMatcher() *matcher {
	m := &matcher{job: j, byDigest: map[string]int{}, configs: map[string]space.Config{}}
	for place, instance := range j.train {
		m.byDigest[j.Instances[instance].Digest] = place
	}
	return m
}

// evidence returns a stored tuning run as the tuner would have made it today, or false if it would not.
func (m *matcher) evidence(r study.Run) (tuner.Run, bool) {
	place, trained := m.byDigest[r.InstanceDigest]
	if r.Phase != study.Tuning || !trained || r.Cutoff != m.Options.Cutoff {
		return tuner.Run{}, false
	}
	config, ok := m.inSpace(r.Config)
	if !ok || r.Target != m.Spec.Identity(m.digests, config, m.train[place]) {
		return tuner.Run{}, false
	}
	trial := tuner.Trial{ID: r.Trial, Config: config, Instance: place, Seed: r.Seed, Cap: r.Cap, Envelope: r.Envelope}
	return tuner.Run{Trial: trial, Result: m.repeatable(r.Result, config)}, true
}

// outdated reports whether the solver has changed since a stored run was made.
func (m *matcher) outdated(r study.Run) bool {
	place, trained := m.byDigest[r.InstanceDigest]
	config, err := m.Spec.Space.Parse(r.Config)
	return trained && err == nil && r.Target != m.Spec.Identity(m.digests, config, m.train[place])
}

// inSpace reads settings as a configuration of the tuned space, with none added or dropped.
func (m *matcher) inSpace(settings []space.Setting) (space.Config, bool) {
	key := session.SettingsKey(settings)
	config, seen := m.configs[key]
	if !seen {
		var err error
		if config, err = m.Space.Parse(settings); err != nil || len(config.Settings()) != len(settings) {
			config = space.Config{}
		}
		m.configs[key] = config
	}
	return config, !config.IsZero()
}

// earlier is a study that another one starts from.
type earlier struct {
	dir   string
	setup *study.Setup
}

// readEarlier returns nil if start is a table and not a study.
func readEarlier(start string) (*earlier, error) {
	if start == "" || !study.Exists(start) {
		return nil, nil
	}
	setup, err := session.ReadSetup(start)
	if err != nil || setup == nil {
		return nil, err
	}
	return &earlier{start, setup}, nil
}

// warmRuns returns the runs of the study to start from that hold here too.
func (j *job) warmRuns(ctx context.Context) ([]tuner.Run, error) {
	if j.warm == nil {
		return nil, nil
	}
	s, err := study.Read(j.warm.dir)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	var runs []tuner.Run
	m := j.newMatcher()
	for stored, err := range s.CurrentRuns(j.warm.setup) {
		if err != nil {
			return nil, err
		}
		if r, ok := m.evidence(stored); ok {
			runs = append(runs, r)
		}
	}
	if runs, err = j.stillHolding(ctx, runs); err != nil {
		return nil, err
	}
	j.console.Notef("Starting from %s of %s, which cost no budget.", term.Count(len(runs), "run"), j.warm.dir)
	return runs, nil
}
