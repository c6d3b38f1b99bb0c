package main

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"racetune/internal/cli/solve"
	"racetune/internal/scenario"
	"racetune/internal/table/export"
)

var updateReference = flag.Bool("update-reference", false, "write docs/reference.md anew")

const referencePreface = `# Reference

Generated from the code by ` + "`go test ./cmd/racetune -run Reference -update-reference`" + `.
[Tuning](tuning.md#settings) explains exit codes, settings files, and how to write counts and times.
`

func TestReferenceIsCurrent(t *testing.T) {
	const path = "../../docs/reference.md"
	var page strings.Builder
	page.WriteString(referencePreface + "\n## Commands\n")
	for _, cmd := range newRootCommand().Commands() {
		if cmd.Example == "" {
			t.Errorf("the help of %s has no example", cmd.Name())
		}
		describeCommand(&page, cmd)
	}
	families, err := solve.Catalogue()
	if err != nil {
		t.Fatal(err)
	}
	page.WriteString("\n## Families\n\nWhere a paper sets a value by the kind of instance, that value replaces the default.\n")
	for _, family := range families {
		fmt.Fprintf(&page, "\n### %s\n\n%s. Suits: %s.\n", family.Name, family.Help, strings.Join(family.Suits, ", "))
		writeTable(&page, solve.ParameterHeader, family.ParameterRows())
	}
	describeSettings(&page, "irace", scenario.IraceSettings)
	describeSettings(&page, "SMAC and ParamILS", scenario.SMACSettings)

	if *updateReference {
		if err := os.WriteFile(path, []byte(page.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if stored, err := os.ReadFile(path); err != nil || string(stored) != page.String() {
		t.Errorf("%s is out of date; run this test with -update-reference", path)
	}
}

func describeCommand(page *strings.Builder, cmd *cobra.Command) {
	fmt.Fprintf(page, "\n### racetune %s\n\n%s.\n\n```text\nracetune %s\n\n", cmd.Name(), cmd.Short, cmd.Use)
	if cmd.Long != "" {
		fmt.Fprintf(page, "%s\n\n", strings.TrimSpace(cmd.Long))
	}
	fmt.Fprintf(page, "Examples:\n%s\n```\n", cmd.Example)
	var rows [][]string
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		value, usage := pflag.UnquoteUsage(f)
		if f.DefValue != "" && f.DefValue != "false" && f.DefValue != "[]" && f.DefValue != "0" {
			usage += " (default " + f.DefValue + ")"
		}
		if !f.Hidden {
			rows = append(rows, []string{strings.TrimSpace("--" + f.Name + " " + value), usage})
		}
	})
	if rows != nil {
		writeTable(page, []string{"flag", "meaning"}, rows)
	}
}

func describeSettings(page *strings.Builder, tool string, settings []scenario.Setting) {
	fmt.Fprintf(page, "\n## Settings of %s\n\nOther names of a setting are in brackets. A harmless setting is ignored with a note.", tool)
	if strings.Contains(fmt.Sprint(settings), "*") {
		page.WriteString(" A `*` marks a name that only SMAC3 has.")
	}
	page.WriteString("\n")
	var rows [][]string
	for _, setting := range settings {
		groups := strings.Split(setting.Names, ",")
		for i, group := range groups {
			names := strings.Fields(group)
			if groups[i] = names[0]; len(names) > 1 {
				groups[i] += " (" + strings.Join(names[1:], " ") + ")"
			}
		}
		treatment := string(setting.Treatment)
		if setting.Unless != "" {
			treatment += " unless " + setting.Unless
		}
		rows = append(rows, []string{strings.Join(groups, ", "), treatment, setting.Meaning})
	}
	writeTable(page, []string{"setting", "treatment", "meaning"}, rows)
}

// writeTable sets the first column as code.
func writeTable(page *strings.Builder, header []string, rows [][]string) {
	fmt.Fprintf(page, "\n| %s |\n|%s\n", strings.Join(header, " | "), strings.Repeat(" --- |", len(header)))
	for _, row := range rows {
		fmt.Fprintf(page, "| `%s` |", strings.ReplaceAll(row[0], "|", `\|`))
		for _, cell := range row[1:] {
			fmt.Fprintf(page, " %s |", export.MarkdownText(cell))
		}
		page.WriteString("\n")
	}
}
