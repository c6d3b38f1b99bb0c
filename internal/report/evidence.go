package report

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"racetune/internal/base/input"
	"racetune/internal/study"
	"racetune/internal/study/failures"
	"racetune/internal/table"
	"racetune/space"
	"racetune/tuner"
)

// mostClasses bounds the classes that get plots of their own. The largest are chosen.
const mostClasses = 12

// evidence is all that a study holds.
type evidence struct {
	setup  *study.Setup
	table  *table.Table // nil until the first one is stored
	events []study.Event

	all        []failures.Run // tuning and test runs
	seeds      []uint64       // of all
	tuningRuns int
	cpuSeconds float64
	classes    []*class
}

// A tuningRun is a run with its place in the study.
type tuningRun struct {
	tuner.Run
	key string // of Config
	at  int    // how many tuning runs had been made, with this one
}

func readEvidence(dir string) (*evidence, error) {
	s, err := study.Read(dir)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	e := &evidence{}
	if err := e.readDocuments(s); err != nil {
		return nil, err
	}
	byRow, err := e.readRuns(s)
	if err != nil || e.table == nil {
		return e, err
	}
	for row := range e.table.Rows {
		if c := e.newClass(row, byRow[row]); c != nil {
			e.classes = append(e.classes, c)
		}
	}
	slices.SortStableFunc(e.classes, func(a, b *class) int { return cmp.Compare(b.Instances, a.Instances) })
	e.classes = e.classes[:min(len(e.classes), mostClasses)]
	slices.SortFunc(e.classes, func(a, b *class) int { return cmp.Compare(a.row, b.row) })
	var fits errgroup.Group
	for _, c := range e.classes {
		fits.Go(func() error { return c.fit(len(e.classes)) })
	}
	return e, fits.Wait()
}

func (e *evidence) readDocuments(s *study.Study) (err error) {
	if e.setup, err = s.Setup(); err != nil {
		return err
	}
	if e.setup != nil && e.setup.Bench != nil {
		return input.Errorf(s.Dir(), 0, "this is the study of `racetune bench`, which has no report; `racetune resume` writes its tables and plots again")
	}
	if e.setup == nil || len(e.setup.Stages) == 0 {
		return input.Errorf(s.Dir(), 0, "the study has not started yet; try again when tuning is under way")
	}
	if e.events, err = s.Events(); err != nil {
		return err
	}
	text, err := s.Table()
	if err == nil && text != nil {
		e.table, err = table.Parse(study.FileName, string(text))
	}
	return err
}

// inOrderOfAsking keeps the report from depending on which worker finished first.
func (e *evidence) inOrderOfAsking(s *study.Study) ([]study.Run, error) {
	var runs []study.Run
	for stored, err := range s.CurrentRuns(e.setup) {
		if err != nil {
			return nil, err
		}
		runs = append(runs, stored)
	}
	slices.SortStableFunc(runs, func(a, b study.Run) int { return cmp.Or(a.Stage-b.Stage, a.Trial-b.Trial) })
	return runs, nil
}

// readRuns returns the tuning runs on each row's instances.
func (e *evidence) readRuns(s *study.Study) (map[int][]tuningRun, error) {
	training := map[string]int{}
	for i, instance := range e.setup.Instances {
		if !instance.Test {
			training[instance.Digest] = i
		}
	}
	byRow, configs := map[int][]tuningRun{}, map[string]tuningRun{}
	runs, err := e.inOrderOfAsking(s)
	if err != nil {
		return nil, err
	}
	for _, stored := range runs {
		if stored.Phase == study.Ablation || stored.Phase == study.Test && stored.Stage != len(e.setup.Stages)-1 {
			continue
		}
		e.all = append(e.all, failures.Run{Settings: stored.Config, Instance: stored.Instance, Result: stored.Result})
		e.seeds, e.cpuSeconds = append(e.seeds, stored.Seed), e.cpuSeconds+stored.Seconds
		if stored.Phase != study.Tuning {
			continue
		}
		e.tuningRuns++
		spelling := spellSettings(stored.Config)
		r, seen := configs[spelling]
		if !seen {
			// A published default can lie outside the tuned space, and is then left out.
			if config, err := e.setup.Space.Parse(stored.Config); err == nil {
				r.Config, r.key = config, config.Key()
			}
			configs[spelling] = r
		}
		if instance, ok := training[stored.InstanceDigest]; ok && !r.Config.IsZero() {
			r.Trial = tuner.Trial{ID: stored.Trial, Config: r.Config, Instance: instance, Seed: stored.Seed, Cap: stored.Cap}
			r.Result, r.at = stored.Result, e.tuningRuns
			row := e.setup.Instances[instance].Row
			byRow[row] = append(byRow[row], r)
		}
	}
	return byRow, nil
}

func spellSettings(settings []space.Setting) string {
	var text strings.Builder
	for _, s := range settings {
		text.WriteString(s.Name)
		text.WriteByte('=')
		text.WriteString(s.Value)
		text.WriteByte(' ')
	}
	return strings.TrimSuffix(text.String(), " ")
}

func (e *evidence) stage() study.Stage { return e.setup.Stages[len(e.setup.Stages)-1] }
