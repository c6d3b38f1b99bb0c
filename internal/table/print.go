package table

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/base/term"
	"racetune/internal/evaluate/verdict"
	"racetune/internal/objective"
)

// Print writes the table for a terminal: the rows with their evidence, the
// runners-up and advice, and last the verdict on the whole.
func (t *Table) Print(w io.Writer) {
	t = t.tidy()
	rows := make([][]string, len(t.Rows))
	for i, row := range t.Rows {
		test := orUntested(&row.Test)
		var evidence []string
		if gain, low, high := test.Words(); test.Tested() {
			if test.Basis == objective.ByEffort {
				gain += test.In()
			}
			evidence = []string{gain, "[" + low + ", " + high + "]"}
		}
		if len(t.Rows) > 1 { // or else Summary says the same
			evidence = append(evidence, test.Reached.Brief()...)
		}
		rows[i] = []string{
			row.Name + "\n" + t.Condition(i), strconv.Itoa(row.Instances), row.describeChanges(),
			strings.Join(evidence, "\n"), string(test.Verdict),
		}
	}
	term.Table(w, []string{"Class", "Instances", "What changed", "Gain [95%]", "Verdict"}, rows)
	t.printPseudocode(w)
	t.printFronts(w)
	t.printStability(w)
	t.printRunnersUp(w)
	for _, paragraph := range [][]string{t.Notes(), t.Summary()} {
		if len(paragraph) > 0 {
			fmt.Fprintln(w)
		}
		for _, sentence := range paragraph {
			fmt.Fprintln(w, strings.Join(term.Wrap(sentence, term.Width-2), "\n  "))
		}
	}
}

func (t *Table) printRunnersUp(w io.Writer) {
	var rows [][]string
	for _, row := range t.Rows {
		name := row.Name
		for _, r := range row.RunnersUp {
			rows = append(rows, []string{name, r.Config.Versus(row.Config), r.Gap(), strconv.Itoa(r.Runs)})
			name = ""
		}
	}
	if len(rows) > 0 {
		fmt.Fprintln(w)
		term.Table(w, []string{"Class", "Runners-up (what differs)", "Behind", "Runs"}, rows)
	}
}

func (r Row) hasLuckyRunnerUp() bool {
	return slices.ContainsFunc(r.RunnersUp, func(other RunnerUp) bool { return other.Behind < 0 })
}

// Gap gives Behind as a percentage.
func (r RunnerUp) Gap() string { return strings.TrimPrefix(verdict.Percent(r.Behind), "+") }

// Versus describes the configuration briefly, by what sets it apart from another.
func (c Config) Versus(other Config) string {
	differing := c.without(other)
	if c.family != other.family || len(differing) == 0 {
		return c.String()
	}
	return Config{c.family, differing}.String()
}

// Condition says for a reader which instances get a row.
func (t *Table) Condition(row int) string {
	r := t.Rows[row]
	listed := term.Count(len(r.Members), "listed instance")
	switch {
	case len(t.Rows) == 1:
		return "always"
	case r.When.IsAlways():
		return "otherwise"
	case len(r.Members) == 0:
		return r.When.String()
	case r.When.IsNever():
		return listed
	}
	return r.When.String() + ", and " + listed
}

// Notes returns what a reader should know about single rows, a sentence each.
func (t *Table) Notes() []string {
	var notes, open []string
	if len(t.Rows) > 1 || t.Test == nil { // or else Summary says the same
		if slices.ContainsFunc(t.Rows, func(row Row) bool { return row.Test.Basis == objective.ByEffort }) {
			notes = append(notes, "Where a gain is in effort, costs tie, so it compares who got there sooner.")
		}
		for _, row := range t.Rows {
			if row.Test.Verdict == verdict.Inconclusive && row.Test.Needed > 0 {
				open = append(open, fmt.Sprintf("%d for %s (it has %d)", row.Test.Needed, row.Name, row.Test.Instances))
			}
		}
	}
	if slices.ContainsFunc(t.Rows, Row.hasLuckyRunnerUp) {
		notes = append(notes, "A runner-up that is behind by less than 0 did better in a few runs, too few to outweigh the search.")
	}
	if open != nil {
		notes = append(notes, "Test instances that would settle it: about "+strings.Join(open, "; ")+".")
	}
	return append(notes, t.remarks()...)
}

// remarks gives each piece of advice once, after the rows that it is for.
func (t *Table) remarks() []string {
	var remarks []string
	rows := map[string][]string{}
	for _, row := range t.Rows {
		own := slices.Clone(row.Advice)
		for _, c := range row.Limits {
			own = append(own, strings.ToUpper(c.String()[:1])+c.String()[1:])
		}
		if row.Test.Verdict == verdict.Same && len(t.Rows) > 1 {
			own = append(own, fmt.Sprintf("The difference is within %g%%", 100*row.Test.Margin))
		}
		for _, remark := range own {
			if rows[remark] = append(rows[remark], row.Name); len(rows[remark]) == 1 {
				remarks = append(remarks, remark)
			}
		}
	}
	for i, remark := range remarks {
		if remarks[i] = strings.TrimSuffix(remark, ".") + "."; len(rows[remark]) < len(t.Rows) {
			remarks[i] = strings.Join(rows[remark], "; ") + ": " + remarks[i]
		}
	}
	return remarks
}

// Summary returns the verdicts on the whole table and how it was tuned, a sentence each.
func (t *Table) Summary() []string {
	var sentences []string
	if test := orUntested(t.Test); test.Tested() {
		on := "held-out instances"
		if test.Seeds {
			on = "fresh seeds"
		}
		sentences = append(sentences, fmt.Sprintf("Against %s, on %s, the verdict is %s.", t.BaselineName(), on, test))
		if reached := test.Reached.Sentence(); reached != "" {
			sentences = append(sentences, reached)
		}
	} else if t.Runs.Tuning > 0 {
		sentences = append(sentences, "The table is untested: it has not been run on held-out instances.")
	}
	sentences = append(sentences, t.Caveats()...)
	if t.Runs.Tuning > 0 {
		sentences = append(sentences, t.provenance())
	}
	return sentences
}

// Caveats returns what qualifies the verdict on the whole table, a sentence each.
func (t *Table) Caveats() []string {
	var sentences []string
	if single := orUntested(t.VersusSingle); single.Tested() {
		sentences = append(sentences, fmt.Sprintf("Against one configuration for all classes, the verdict is %s.", single))
	}
	if t.Looks > 1 {
		sentences = append(sentences, fmt.Sprintf("These test instances have now been used %d times. "+
			"Tuning on until they give a good verdict makes that verdict too hopeful.", t.Looks))
	}
	return sentences
}

// BaselineName says what the test ran against.
func (t *Table) BaselineName() string {
	if t.Baseline == "" {
		return "the starting values"
	}
	return t.Baseline
}

func (t *Table) provenance() string {
	text := "Tuned"
	if t.Objective != "" {
		text += " for " + t.Objective
	}
	text += " with " + term.Count(t.Runs.Tuning, "run")
	if !t.Cutoff.IsZero() {
		text += " of " + t.Cutoff.String()
	}
	text += fmt.Sprintf(" and seed %d", t.Seed)
	if t.Runs.Test > 0 {
		text += "; tested with " + term.Count(t.Runs.Test, "run")
		if !t.TestCutoff.IsZero() {
			text += " of " + t.TestCutoff.String()
		}
	}
	return text + "."
}
