package bench

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kballard/go-shellquote"

	"racetune/configs"
	"racetune/internal/base/input"
	"racetune/internal/evaluate"
	"racetune/internal/evaluate/benchmark"
	"racetune/internal/scenario"
	"racetune/internal/scenario/problem"
	"racetune/internal/table"
	"racetune/solvers"
	"racetune/space"
)

// loneProgram names the program of a scenario that has no families.
const loneProgram = "default"

// A solver is one entry of --solvers: [NAME=]SOURCE [PARAMETER=VALUE]...
type solver struct {
	name, source string
	settings     []space.Setting
	table        *table.Table // nil for a family

	policy   evaluate.Policy
	training table.Digests
}

func readSolvers(entries []string, o *scenario.Options) ([]*solver, error) {
	var all []*solver
	for _, entry := range entries {
		s, err := readSolver(strings.TrimSpace(entry), o)
		if err != nil {
			return nil, err
		}
		if s.name == benchmark.VirtualBest || slices.ContainsFunc(all, func(other *solver) bool { return other.name == s.name }) {
			return nil, input.Usagef("the solver's name %q is taken; give it another, as in NAME=%s", s.name, s.source)
		}
		all = append(all, s)
	}
	return all, nil
}

func readSolver(entry string, o *scenario.Options) (s *solver, err error) {
	s = &solver{name: entry, source: entry}
	if !isTable(o, entry) { // a path may hold blanks and equals signs
		words, err := shellquote.Split(entry)
		if err != nil || len(words) == 0 {
			return nil, input.Usagef("%q is no solver; write a table, a study, or a family such as 'ccls p=0.3'", entry)
		}
		s.source = words[0]
		if name, source, labelled := strings.Cut(words[0], "="); labelled {
			s.name, s.source = cmp.Or(name, source), source
		}
		for _, word := range words[1:] {
			name, value, ok := strings.Cut(word, "=")
			if !ok {
				return nil, input.Usagef("in the solver %q, %q is no setting such as p=0.3; separate solvers by commas", entry, word)
			}
			s.settings = append(s.settings, space.Setting{Name: name, Value: value})
		}
	}
	if _, err := solvers.Find(s.source); err != nil && isTable(o, s.source) {
		if s.settings != nil {
			return nil, input.Usagef("the solver %q is a table, which takes no settings", entry)
		}
		s.table, err = table.Open(o.PathOrName(s.source))
		return s, err
	}
	return s, nil
}

func isTable(o *scenario.Options, name string) bool {
	_, err := fs.Stat(configs.Tables(), name+".yaml")
	return err == nil || table.Is(o.Path(name)) || table.Is(filepath.Join(o.Path(name), table.FileName))
}

// everyFamily stands in for --solvers.
func everyFamily(p *problem.Problem) (all []*solver) {
	for _, family := range p.Options.Families {
		name := cmp.Or(family, loneProgram)
		all = append(all, &solver{name: name, source: name})
	}
	return all
}

// allow makes the problem able to run the solver.
func (s *solver) allow(p *problem.Problem) error {
	if p.Spec.Programs[s.source] != nil {
		s.table = nil // the scenario's own family goes before a table of that name
	}
	families := []string{s.source}
	if s.table != nil {
		families = nil
		for _, row := range s.table.Rows {
			families = append(families, row.Config.Family())
		}
	}
	for _, name := range families {
		if family, err := solvers.Find(name); err == nil {
			return p.AllowBuiltin(family.Name)
		}
	}
	return nil
}

// resolve finds what the solver runs on each instance.
func (s *solver) resolve(p *problem.Problem, notef problem.Notef) (err error) {
	if s.table != nil {
		if s.policy, err = evaluate.Apply(p, s.table); err == nil {
			s.training, err = evaluate.Training(s.table, notef)
		}
		return err
	}
	names, settings := []string{loneProgram}, s.settings
	if families := p.Spec.Space.Families(); families != nil {
		names = nil
		for _, f := range families {
			names = append(names, f.Name)
		}
	}
	at := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, s.source) })
	if at < 0 {
		return s.unknown(p, names)
	}
	family := names[at]
	if p.Spec.Programs[""] != nil {
		if family = ""; len(p.Scenario.Start) > 0 {
			settings = slices.Concat(p.Scenario.Start[0], settings)
		}
	}
	if isTable(&p.Options, s.source) {
		notef("note: %s is the family; write ./%[1]s for the table of that name", s.source)
	}
	if s.policy, err = evaluate.Adjusted(p, family, settings); err != nil {
		return input.Usagef("the solver %s: %w", s.name, err)
	}
	return nil
}

func (s *solver) unknown(p *problem.Problem, families []string) error {
	if _, err := os.Stat(p.Options.Path(s.source)); err == nil {
		if _, err = table.Open(p.Options.Path(s.source)); err != nil {
			return err
		}
	}
	return input.Usagef("unknown solver %q%s", s.source, cmp.Or(input.Suggest(s.source, append(families, "paper", "tuned")),
		"; give a table, a study, paper, tuned, or one of "+strings.Join(families, ", ")))
}
