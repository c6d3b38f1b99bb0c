// Package status says where a study stands, while it runs or after. It only reads.
package status

import (
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/kballard/go-shellquote"
	"gonum.org/v1/gonum/stat"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/evaluate/verdict"
	"racetune/internal/objective"
	"racetune/internal/study"
	"racetune/internal/table"
)

// Status is the document of `racetune status`.
type Status struct {
	// State is "tuning", "testing", "interrupted" or "finished".
	State string `json:"state"`
	Runs  struct {
		Tuning  int `json:"tuning"`
		Stopped int `json:"stopped"` // those of them that were stopped early or capped
		Test    int `json:"test"`
	} `json:"runs"`
	// SecondsLeft includes the test. It is absent if nothing runs, or the pace is not known yet.
	SecondsLeft *float64 `json:"seconds_left,omitempty"`
	Rows        []Leader `json:"rows"`

	dir string
}

// A Leader is the best configuration of a class so far.
type Leader struct {
	Name   string       `json:"name"`
	Config table.Config `json:"config"`
	// Gain is over the baseline, on the instances where both have finished a run. It is absent without any.
	Gain      *float64 `json:"gain,omitempty"`
	Instances int      `json:"instances"`
	// HeldOut says that those are test instances. Training instances chose the leader, and so flatter it.
	HeldOut bool `json:"held_out"`
}

// Read returns the status of the study in dir.
func Read(dir string) (*Status, error) {
	s, err := study.Read(dir)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	setup, err := s.Setup()
	if err != nil {
		return nil, err
	}
	status, running := &Status{State: "interrupted", Rows: []Leader{}, dir: dir}, study.Busy(s.Dir())
	if setup != nil && setup.Bench != nil {
		return nil, input.Errorf(dir, 0, "this is the study of `racetune bench`, which has no leader; `racetune runs` lists its runs so far")
	}
	if running {
		status.State = "tuning"
	}
	if setup == nil || len(setup.Stages) == 0 {
		return status, nil
	}
	stage := setup.Stages[len(setup.Stages)-1]
	if stage.Tuned && running {
		status.State = "testing"
	}
	if stage.Tuned && (stage.Tested || !slices.ContainsFunc(setup.Instances, func(in study.Instance) bool { return in.Test })) {
		status.State = "finished"
	} else if running && !stage.Ends.IsZero() {
		status.SecondsLeft = new(max(math.Round(time.Until(stage.Ends).Seconds()), 0))
	}
	return status, status.measure(s, setup)
}

func (st *Status) measure(s *study.Study, setup *study.Setup) error {
	text, err := s.Table()
	t := &table.Table{}
	if err == nil && text != nil {
		t, err = table.Parse(study.FileName, string(text))
	}
	if err != nil {
		return err
	}
	var leaders []string
	for _, row := range t.Rows {
		leaders = append(leaders, study.ConfigID(table.Joint(row.Config.Family(), row.Config.Settings())))
	}
	instances, met := map[string]study.Instance{}, map[string]*objective.Pair{}
	for _, in := range setup.Instances {
		if !in.Test && !in.Unused && in.Row < len(leaders) {
			instances[in.Digest], met[in.Digest] = in, &objective.Pair{BestKnown: in.Pair().BestKnown}
		}
	}
	for r, err := range s.CurrentRuns(setup) {
		switch {
		case err != nil:
			return err
		case r.Phase == study.Test && r.Stage == len(setup.Stages)-1:
			st.Runs.Test++
		case r.Phase == study.Tuning && r.Status == objective.Capped:
			st.Runs.Tuning, st.Runs.Stopped = st.Runs.Tuning+1, st.Runs.Stopped+1
		case r.Phase == study.Tuning:
			st.Runs.Tuning++
			if in, ok := instances[r.InstanceDigest]; ok {
				p, id := met[in.Digest], study.ConfigID(r.Config)
				if id == leaders[in.Row] {
					p.Ours = append(p.Ours, r.Result)
				}
				if id == in.BaselineID {
					p.Baseline = append(p.Baseline, r.Result)
				}
			}
		}
	}
	byRow := map[int][]objective.Pair{}
	for _, digest := range slices.Sorted(maps.Keys(met)) {
		p := *met[digest]
		if n := min(len(p.Ours), len(p.Baseline)); n > 0 { // the latest of each, which need not share seeds
			p.Ours, p.Baseline = p.Ours[len(p.Ours)-n:], p.Baseline[len(p.Baseline)-n:]
			byRow[instances[digest].Row] = append(byRow[instances[digest].Row], p)
		}
	}
	for i, row := range t.Rows {
		leader := Leader{Name: row.Name, Config: row.Config, Instances: len(byRow[i])}
		if st.State == "finished" && row.Test.Instances > 0 {
			leader.Gain, leader.Instances, leader.HeldOut = new(row.Test.Gain), row.Test.Instances, true
		} else if len(byRow[i]) > 0 {
			leader.Gain = new(table.Tidy(stat.Mean(setup.Objective(setup.Cutoff).Gains(byRow[i]), nil)))
		}
		st.Rows = append(st.Rows, leader)
	}
	return nil
}

// Print writes the status for people.
func (st *Status) Print(w io.Writer) {
	fmt.Fprintf(w, "%s: %s, of which %d were stopped early, and %s.\n", strings.ToUpper(st.State[:1])+st.State[1:],
		term.Count(st.Runs.Tuning, "tuning run"), st.Runs.Stopped, term.Count(st.Runs.Test, "test run"))
	if st.SecondsLeft != nil {
		fmt.Fprintf(w, "Time left: %s.\n", term.Until(time.Duration(*st.SecondsLeft)*time.Second))
	}
	if st.State == "interrupted" {
		fmt.Fprintf(w, "Go on with: racetune resume %s\n", term.Clean(shellquote.Join(st.dir)))
	}
	if len(st.Rows) == 0 {
		fmt.Fprintln(w, "There is no leader yet.")
	}
	for _, row := range st.Rows {
		gain := "not measured yet: it and the baseline have not run on the same instance"
		switch {
		case row.HeldOut:
			gain = verdict.Percent(*row.Gain) + " on " + term.Count(row.Instances, "held-out instance")
		case row.Gain != nil:
			gain = verdict.Percent(*row.Gain) + " on " + term.Count(row.Instances, "training instance") + "; the test may show less"
		}
		fmt.Fprintf(w, "\n%s\n  leader: %s\n  gain:   %s\n", term.Clean(row.Name), term.Clean(row.Config.String()), gain)
	}
}
