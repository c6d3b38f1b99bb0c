package table

import (
	"fmt"
	"slices"
)

// Diff describes, a line each, how the rules and configurations of two tables
// differ. Rows are paired by their rule. It returns nothing if they are the same.
func Diff(before, after *Table) []string {
	var lines []string
	if before.Cutoff != after.Cutoff && !before.Cutoff.IsZero() && !after.Cutoff.IsZero() {
		lines = append(lines, fmt.Sprintf("~ cutoff: %s -> %s", before.Cutoff, after.Cutoff))
	}
	paired := make([]bool, len(before.Rows))
	previous := -1
	for i, row := range after.Rows {
		at := before.counterpart(row, paired)
		if at < 0 {
			lines = append(lines, fmt.Sprintf("+ %s: %s", after.title(i), row.Config))
			continue
		}
		changes := configChanges(before.Rows[at].Config, row.Config)
		if at < previous {
			changes = append(changes, "now comes after "+before.title(previous))
		}
		paired[at], previous = true, max(previous, at)
		if len(changes) > 0 {
			lines = append(lines, "~ "+after.title(i))
		}
		for _, change := range changes {
			lines = append(lines, "    "+change)
		}
	}
	for i, row := range before.Rows {
		if !paired[i] {
			lines = append(lines, fmt.Sprintf("- %s: %s", before.title(i), row.Config))
		}
	}
	return lines
}

func (t *Table) title(row int) string {
	return fmt.Sprintf("%s (%s)", t.Rows[row].Name, t.Condition(row))
}

func (t *Table) counterpart(row Row, taken []bool) int {
	for i, own := range t.Rows {
		if !taken[i] && own.When.String() == row.When.String() && slices.Equal(own.Members, row.Members) {
			return i
		}
	}
	return -1
}

func configChanges(before, after Config) []string {
	if before.family != after.family {
		return []string{fmt.Sprintf("%s -> %s", before, after)}
	}
	var changes []string
	for _, v := range after.values {
		if old, ok := before.Get(v.Name); !ok {
			changes = append(changes, fmt.Sprintf("%s: not set -> %s", v.Name, v.shown()))
		} else if !old.Equal(v) {
			changes = append(changes, fmt.Sprintf("%s: %s -> %s", v.Name, old.shown(), v.shown()))
		}
	}
	for _, old := range before.values {
		if _, ok := after.Get(old.Name); !ok {
			changes = append(changes, fmt.Sprintf("%s: %s -> not set", old.Name, old.shown()))
		}
	}
	return changes
}
