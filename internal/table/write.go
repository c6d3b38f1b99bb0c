package table

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/google/renameio/v2"
	"go.yaml.in/yaml/v3"

	"racetune/internal/evaluate/verdict"
	"racetune/internal/run"
	"racetune/internal/table/rule"
)

const heading = "# A racetune table. An instance gets the config of the first row whose `when` holds.\n"

// YAML returns the table's file.
func (t *Table) YAML() ([]byte, error) {
	var top yaml.Node
	t = t.tidy()
	t.seal()
	if err := top.Encode(t); err != nil {
		return nil, err
	}
	for _, row := range child(&top, "rows").Content {
		if defaults := child(row, "defaults"); defaults != nil {
			defaults.Style = yaml.FlowStyle
		}
		if when := child(row, "when"); when.Value == "true" || when.Value == "false" {
			when.Tag, when.Style = "", 0 // as a person writes it, without quotes
		}
	}
	out := bytes.NewBufferString(heading)
	encoder := yaml.NewEncoder(out)
	encoder.SetIndent(2)
	if err := encoder.Encode(&top); err != nil {
		return nil, err
	}
	err := encoder.Close()
	return out.Bytes(), err
}

// Save writes the table's file, whole or not at all.
func (t *Table) Save(path string) error {
	text, err := t.YAML()
	if err == nil {
		err = renameio.WriteFile(path, text, 0o644)
	}
	if err != nil {
		return fmt.Errorf("writing the table %s: %w", path, err)
	}
	return nil
}

// tidy returns a copy fit to be written, whose statistics have no more digits than they deserve.
func (t *Table) tidy() *Table {
	tidy := *t
	tidy.Version = Version
	tidy.Rows = slices.Clone(t.Rows)
	for i := range tidy.Rows {
		row := &tidy.Rows[i]
		if row.Defaults != nil {
			row.Written = new(row.Changes())
		}
		row.Test = *tidyVerdict(&row.Test)
		row.RunnersUp = slices.Clone(row.RunnersUp)
		for j := range row.RunnersUp {
			row.RunnersUp[j].Behind = significant(row.RunnersUp[j].Behind, statisticDigits)
		}
	}
	tidy.Test, tidy.VersusSingle = tidyVerdict(t.Test), tidyVerdict(t.VersusSingle)
	return &tidy
}

const statisticDigits = 4

func tidyVerdict(v *verdict.Verdict) *verdict.Verdict {
	if v == nil {
		return nil
	}
	tidy := *v
	for _, x := range []*float64{&tidy.Gain, &tidy.Low, &tidy.High} {
		*x = significant(*x, statisticDigits)
	}
	return &tidy
}

// Document is the JSON form of a table. Scripts depend on it: add to it, but rename nothing.
type Document struct {
	Version      int              `json:"version"`
	Racetune     string           `json:"racetune,omitempty"`
	Kind         string           `json:"kind,omitempty"`
	Objective    string           `json:"objective,omitempty"`
	TradeOff     string           `json:"trade_off,omitempty"`
	Cutoff       run.Cutoff       `json:"cutoff,omitzero"`
	TestCutoff   run.Cutoff       `json:"test_cutoff,omitzero"`
	TickVersion  int              `json:"tick_version,omitempty"`
	Seed         uint64           `json:"seed"`
	Rows         []RowDocument    `json:"rows"`
	Runs         Runs             `json:"runs"`
	Baseline     string           `json:"rival,omitempty"`
	Test         verdict.Verdict  `json:"test"`
	VersusSingle *verdict.Verdict `json:"versus_single,omitempty"`
	Looks        int              `json:"looks,omitempty"`
}

// RowDocument is the JSON form of a row.
type RowDocument struct {
	Name      string          `json:"name"`
	When      rule.Rule       `json:"when"`
	Instances int             `json:"instances"`
	Config    Config          `json:"config"`
	Changed   *Config         `json:"changed,omitempty"`
	Args      []string        `json:"args"`
	Test      verdict.Verdict `json:"test"`
	Limits    []Check         `json:"limits,omitempty"`
	Front     []Compromise    `json:"front,omitempty"`
	Stability Stability       `json:"stability,omitzero"`
	RunnersUp []RunnerUp      `json:"runners_up,omitempty"`
	Advice    []string        `json:"advice,omitempty"`
	Members   []string        `json:"members,omitempty"`
}

// Document returns the table's JSON form.
func (t *Table) Document() Document {
	t = t.tidy()
	d := Document{
		Version: t.Version, Racetune: t.Racetune, Kind: t.Kind, Objective: t.Objective, TradeOff: t.TradeOff,
		Cutoff: t.Cutoff, TestCutoff: t.TestCutoff, TickVersion: t.TickVersion, Seed: t.Seed,
		Runs: t.Runs, Baseline: t.Baseline, Test: orUntested(t.Test), VersusSingle: t.VersusSingle, Looks: t.Looks,
	}
	for i, row := range t.Rows {
		front := slices.Clone(row.Front)
		for k, c := range front {
			front[k].Args = t.args(c.Config)
		}
		d.Rows = append(d.Rows, RowDocument{
			Name: row.Name, When: row.When, Instances: row.Instances, Config: row.Config, Changed: row.Written, Args: t.Args(i),
			Test: orUntested(&row.Test), Limits: row.Limits, Front: front, Stability: row.Stability, RunnersUp: row.RunnersUp, Advice: row.Advice, Members: row.Members,
		})
	}
	return d
}

// LookupDocument is the JSON form of a Choice: its row, with the reasons.
type LookupDocument struct {
	RowDocument
	Row      int      `json:"row"` // from 1
	Why      []string `json:"why"`
	Warnings []string `json:"warnings,omitempty"`
}

// Lookup returns the JSON form of a choice from the table.
func (d Document) Lookup(choice Choice) LookupDocument {
	return LookupDocument{d.Rows[choice.Row], choice.Row + 1, choice.Why, choice.Warnings}
}

func orUntested(v *verdict.Verdict) verdict.Verdict {
	if v == nil || !v.Tested() {
		return verdict.Untested()
	}
	return *v
}
