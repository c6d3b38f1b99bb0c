package check

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/evaluate"
	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/internal/table"
	"racetune/solvers"
)

func short(digest string) string { return digest[:min(len(digest), 16)] }

// describe returns the baseline of the present job on some of its instances, without results.
func (s *session) describe(instances []int) *baseline {
	o := s.Options
	b := &baseline{
		Version: baselineVersion, Kind: o.Kind, Objective: o.Objective, Aggregate: s.aggregate(), Cutoff: o.Cutoff,
		Seed: o.Seed.Value, Table: describeRows(s.table),
	}
	if s.counted() {
		b.TickVersion = solvers.TickVersion
		s.markRevisions(b.Table, instances)
	}
	var leftOut []string
	for _, i := range s.distinct {
		in := s.Instances[i]
		if _, chosen := slices.BinarySearch(instances, i); !chosen {
			leftOut = append(leftOut, in.Digest)
			continue
		}
		b.Instances = append(b.Instances, entry{Name: s.label(i), Digest: short(in.Digest), Row: evaluate.Row(s.Problem, s.table, i) + 1, Goal: s.Spec.Instances[i].Goal})
	}
	if slices.Sort(leftOut); len(leftOut) > 0 {
		b.LeftOut = fmt.Sprintf("%s, %s", term.Count(len(leftOut), "instance"), short(run.Digest(leftOut...)))
	}
	return b
}

// counted reports whether runs are limited by work that racetune counts, not by time.
func (s *session) counted() bool {
	return len(s.Spec.Programs) == 0 && s.Options.Cutoff.Unit != run.Seconds
}

func (s *session) aggregate() string {
	text := "each instance alike"
	switch s.Goal {
	case objective.Runtime:
		text = fmt.Sprintf("PAR%g", s.Penalty)
	case objective.Mean:
		text = "mean"
	}
	if s.Spec.Maximise {
		text += ", maximised (so results are negated)"
	}
	return text
}

// label names an instance in the same way wherever the checkout lies.
func (s *session) label(instance int) string {
	in := s.Instances[instance]
	if in.Path == "" {
		return in.Name
	}
	return strings.TrimSpace(filepath.Base(in.Folder()) + "/" + filepath.Base(in.Path) + " " + in.Info)
}

// describeRows leaves out the names and the evidence, which change no run.
func describeRows(t *table.Table) []string {
	var lines []string
	for _, row := range t.Rows {
		words := []string{row.Config.Family()}
		for _, setting := range row.Config.Settings() {
			words = append(words, setting.Name+"="+setting.Value)
		}
		slices.Sort(words[1:])
		lines = append(lines, row.When.String()+" -> "+strings.TrimSpace(strings.Join(words, " ")))
	}
	return lines
}

// markRevisions adds to each row the revision of its family, so that a mended solver's old results are refused.
func (s *session) markRevisions(rows []string, instances []int) {
	revisions := map[int]int{}
	for _, i := range instances {
		revisions[evaluate.Row(s.Problem, s.table, i)] = s.Spec.Revision(s.policy[i])
	}
	for row := range rows {
		if revisions[row] > 0 {
			rows[row] += fmt.Sprintf(" (revision %d)", revisions[row])
		}
	}
}

// match returns the present instances that a baseline has results for, or refuses the baseline.
func (s *session) match(file string, recorded *baseline) ([]int, error) {
	byDigest := recorded.byDigest()
	var covered []int
	for _, i := range s.distinct {
		if _, ok := byDigest[short(s.Instances[i].Digest)]; ok {
			covered = append(covered, i)
		}
	}
	present := s.describe(covered)
	if recorded.LeftOut == "" {
		present = s.describe(s.distinct) // so that new instances are named
	}
	if found := differences(recorded, present); len(found) > 0 {
		return nil, input.Errorf(file, 0, "this baseline was made for something else:\n  %s\nUndo that, or write the baseline again with --record",
			strings.Join(found, "\n  "))
	}
	return covered, nil
}

func (b *baseline) byDigest() map[string]entry {
	entries := make(map[string]entry, len(b.Instances))
	for _, e := range b.Instances {
		entries[e.Digest] = e
	}
	return entries
}

func differences(old, present *baseline) []string {
	var found []string
	compare := func(what, before, after string) {
		if before != after {
			found = append(found, fmt.Sprintf("%s: was %s, is now %s", what, cmp.Or(before, "none"), cmp.Or(after, "none")))
		}
	}
	compare("cutoff", old.Cutoff.String(), present.Cutoff.String())
	compare("kind", old.Kind, present.Kind)
	compare("objective", old.Objective+", "+old.Aggregate, present.Objective+", "+present.Aggregate)
	if old.Cutoff == present.Cutoff {
		compare("version of the tick weights", fmt.Sprint(old.TickVersion), fmt.Sprint(present.TickVersion))
	}
	rows := max(len(old.Table), len(present.Table))
	before, after := slices.Concat(old.Table, make([]string, rows)), slices.Concat(present.Table, make([]string, rows))
	for row := range rows {
		compare(fmt.Sprint("table row ", row+1), before[row], after[row])
	}
	compare("instances left out", old.LeftOut, present.LeftOut)
	return append(found, instanceDifferences(old, present)...)
}

func instanceDifferences(old, present *baseline) []string {
	const gone, edited, added, moved, retargeted = 0, 1, 2, 3, 4
	titles := []string{"instances that are gone", "instances whose content changed", "new instances",
		"instances that get another row", "instances with another best known cost"}
	names := make([][]string, len(titles))
	before, after := old.byDigest(), present.byDigest()
	for _, e := range old.Instances {
		switch now, ok := after[e.Digest]; {
		case !ok:
			names[gone] = append(names[gone], e.Name)
		case now.Row != e.Row && slices.Equal(old.Table, present.Table):
			names[moved] = append(names[moved], e.Name)
		case now.Goal != e.Goal:
			names[retargeted] = append(names[retargeted], e.Name)
		}
	}
	for _, e := range present.Instances {
		if _, ok := before[e.Digest]; ok {
			continue
		}
		if at := slices.Index(names[gone], e.Name); at >= 0 {
			names[gone], names[edited] = slices.Delete(names[gone], at, at+1), append(names[edited], e.Name)
		} else {
			names[added] = append(names[added], e.Name)
		}
	}
	var found []string
	for i, title := range titles {
		if len(names[i]) > 0 {
			found = append(found, title+": "+term.Some(names[i]))
		}
	}
	return found
}
