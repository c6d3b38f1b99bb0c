package export

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/table"
)

// writeIrace writes a configurationsFile. irace wants a column for every
// parameter, NA where one is inactive, and no configuration twice.
func writeIrace(t *table.Table, _ Options) (string, error) {
	names := iraceColumns(t)
	if len(names) == 0 {
		return "", input.Errorf(t.Source, 0, "no row sets a parameter, so there is nothing to give irace")
	}
	var out strings.Builder
	var lines []string
	for i, row := range t.Rows {
		values := jointValues(row.Config)
		cells := make([]string, len(names))
		for j, name := range names {
			switch v, ok := find(values, name); {
			case !ok:
				cells[j] = "NA"
			case v.Type == table.Number:
				cells[j] = withoutExponent(v)
			default:
				cells[j] = iraceString(v.Text)
			}
		}
		line := strings.Join(cells, "\t")
		if !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
		fmt.Fprintf(&out, "# Configuration %d: %s\n", slices.Index(lines, line)+1, term.Clean(row.Name+" ("+t.Condition(i)+")"))
	}
	for i, name := range names {
		if !iraceName.MatchString(name) {
			names[i] = iraceString(name)
		}
	}
	columns := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(columns, "%s\n%s\n", strings.Join(names, "\t"), strings.Join(lines, "\n"))
	err := columns.Flush()
	return out.String(), err
}

func iraceColumns(t *table.Table) []string {
	if program, lone := t.Program(""); lone {
		return slices.Clone(program.Parameters)
	}
	names := parameterNames(t, jointValues)
	for _, program := range t.Programs {
		for _, name := range program.Parameters {
			if joint := program.Family + "." + name; !slices.Contains(names, joint) {
				names = append(names, joint)
			}
		}
	}
	return names
}

// jointValues names the parameters as a union of families does.
func jointValues(config table.Config) []table.Value {
	values := config.Values()
	if config.Family() == "" {
		return values
	}
	for i := range values {
		values[i].Name = config.Family() + "." + values[i].Name
	}
	return append(config.Entries()[:1], values...)
}

// withoutExponent matters because irace can test a condition while a number is still text.
func withoutExponent(v table.Value) string {
	if !strings.ContainsAny(v.Text, "eE") {
		return v.Text
	}
	return strconv.FormatFloat(v.Float(), 'f', -1, 64)
}

var iraceName = regexp.MustCompile(`^[A-Za-z0-9._]+$`)

// iraceString quotes as R's read.table expects, which knows no escape but that of the quote.
func iraceString(text string) string {
	text = term.Clean(text)
	if backslashes := len(text) - len(strings.TrimRight(text, `\`)); backslashes%2 == 1 {
		text += `\` // or it would escape the closing quote
	}
	return `"` + strings.ReplaceAll(strings.ReplaceAll(text, `\"`, `\\"`), `"`, `\"`) + `"`
}
