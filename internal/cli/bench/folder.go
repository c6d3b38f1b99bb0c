package bench

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"racetune/internal/base/input"
	"racetune/internal/study"
	"racetune/internal/study/session"
)

// DefaultFolder is where a benchmark goes without --out.
const DefaultFolder = "racetune-bench"

// findFolder settles the study's folder. What the request leaves open is taken from
// the benchmark that it holds, so that adding to one repeats no run.
func (j *job) findFolder() error {
	r := &j.request
	for n := 1; ; n++ {
		if j.dir = cmp.Or(r.Out, DefaultFolder); n > 1 {
			j.dir = fmt.Sprintf("%s-%d", DefaultFolder, n)
		}
		previous, err := inspect(j.dir)
		switch {
		case r.Out == "" && (input.IsBad(err) || previous != nil && !sharePath(previous.Settings.Paths, r.Paths)):
			continue
		case previous != nil:
			was := previous.Settings
			r.Cutoff, r.Kind = cmp.Or(r.Cutoff, was.Cutoff), cmp.Or(r.Kind, was.Kind)
			r.Objective, r.Seed = cmp.Or(r.Objective, was.Objective), cmp.Or(r.Seed, was.Seed)
			if r.Seeds = cmp.Or(r.Seeds, previous.Bench.Seeds); r.Solvers == nil {
				r.Solvers = previous.Bench.Solvers
			}
			if r.BestKnown == "" && was.BestKnown != "" && session.Exists(r.Path(was.BestKnown)) {
				r.BestKnown = was.BestKnown
			}
		}
		return err
	}
}

func sharePath(a, b []string) bool {
	return slices.ContainsFunc(b, func(path string) bool { return slices.Contains(a, filepath.Clean(path)) })
}

// inspect returns the benchmark in a folder, if any, and refuses a folder with other work.
func inspect(dir string) (*study.Setup, error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, input.Errorf(dir, 0, "this is a file; give --out a folder")
	}
	if !study.Exists(dir) {
		for _, name := range outputs() {
			if session.Exists(filepath.Join(dir, name)) {
				return nil, input.Errorf(dir, 0, "this holds %s, which would be overwritten; give --out another folder", name)
			}
		}
		return nil, nil
	}
	setup, err := session.ReadSetup(dir)
	if err == nil && setup != nil && setup.Bench == nil {
		return nil, input.Errorf(dir, 0, "this holds the study of `racetune tune`; give --out another folder")
	}
	return setup, err
}
