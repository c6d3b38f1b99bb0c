package table

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"racetune/internal/base/input"
	"racetune/internal/evaluate/verdict"
	"racetune/internal/run"
)

// shortDigest is the number of hexadecimal digits that a table keeps of a digest.
const shortDigest = 10

func short(digest string) string { return digest[:min(len(digest), shortDigest)] }

// Digests is a set of instances. A file holds it as one line.
type Digests map[string]bool

// Add puts in the instance with this digest.
func (d Digests) Add(digest string) { d[short(digest)] = true }

// Has reports whether the set holds the instance with this digest.
func (d Digests) Has(digest string) bool { return d[short(digest)] }

// Union returns a new set with the instances of both.
func (d Digests) Union(other Digests) Digests {
	both := Digests{}
	maps.Copy(both, d)
	maps.Copy(both, other)
	return both
}

// MarshalYAML implements yaml.Marshaler.
func (d Digests) MarshalYAML() (any, error) {
	return strings.Join(slices.Sorted(maps.Keys(d)), " "), nil
}

// UnmarshalYAML implements yaml.Unmarshaler.
func (d *Digests) UnmarshalYAML(node *yaml.Node) error {
	var text string
	err := input.DecodeNode("", node, &text)
	*d = Digests{}
	for digest := range strings.FieldsSeq(text) {
		d.Add(digest)
	}
	return err
}

// checksums identifies what the verdicts are about. That of a row covers its values and the rules
// up to its own, which choose its instances. Stored tables depend on how they are derived.
func (t *Table) checksums() (rows []string, whole string) {
	rules := run.Digest(t.Kind, t.Objective, t.Cutoff.String(), t.TestCutoff.String())
	for _, row := range t.Rows {
		rules = run.Digest(slices.Concat([]string{rules, row.When.String()}, row.Members)...)
		var values []string
		for _, v := range row.Config.values {
			if x, err := strconv.ParseFloat(v.Text, 64); err == nil && strings.ContainsAny(v.Text, ".eE") {
				v.Text = strconv.FormatFloat(x, 'f', -1, 64) // however it is spelled
			}
			values = append(values, v.Name+"="+v.Text)
		}
		slices.Sort(values)
		rows = append(rows, short(run.Digest(append(values, row.Config.family, rules)...)))
	}
	return rows, short(run.Digest(rows...))
}

// seal gives each verdict the checksum of what was tested.
func (t *Table) seal() {
	rows, whole := t.checksums()
	for i := range t.Rows {
		if t.Rows[i].Checksum = ""; t.Rows[i].Test.Tested() {
			t.Rows[i].Checksum = rows[i]
		}
	}
	if t.Checksum = ""; orUntested(t.Test).Tested() {
		t.Checksum = whole
	}
}

// dropEditedVerdicts removes the evidence for what has changed since the table was sealed.
func (t *Table) dropEditedVerdicts() {
	rows, whole := t.checksums()
	for i := range t.Rows {
		if row := &t.Rows[i]; row.Checksum != "" && row.Checksum != rows[i] {
			row.Stability = Stability{}
			row.Test, row.Limits, row.RunnersUp, row.Advice = verdict.Untested(), nil, nil, []string{"edited since its test, so it has no verdict"}
		}
	}
	if t.Checksum != "" && t.Checksum != whole {
		t.Test, t.VersusSingle = nil, nil
	}
}

// Losses warns if the table tested worse than its baseline, and likewise of each of the given rows, and of their unmet limits.
func (t *Table) Losses(rows ...int) []string {
	var warnings []string
	warn := func(who string, v verdict.Verdict) {
		if v.Verdict == verdict.Worse {
			warnings = append(warnings, fmt.Sprintf("%s tested worse than %s: %s%s", who, t.BaselineName(), v.Interval(), v.In()))
		}
	}
	if !slices.ContainsFunc(t.Rows, Row.BaselineBreaksLimit) {
		warn("the table", orUntested(t.Test))
	}
	for _, i := range rows {
		if (len(t.Rows) > 1 || warnings == nil) && !t.Rows[i].BaselineBreaksLimit() {
			warn(fmt.Sprintf("the row %q", t.Rows[i].Name), t.Rows[i].Test)
		}
	}
	return append(warnings, t.unmetLimits(rows)...)
}

// AllLosses is Losses for every row.
func (t *Table) AllLosses() []string {
	rows := make([]int, len(t.Rows))
	for i := range rows {
		rows[i] = i
	}
	return t.Losses(rows...)
}
