package export

import (
	"fmt"
	"regexp"
	"strings"

	"racetune/internal/base/term"
	"racetune/internal/objective"
	"racetune/internal/table"
)

func writeMarkdown(t *table.Table, _ Options) (string, error) {
	var out strings.Builder
	out.WriteString("| Class | When | Instances | Configuration | Gain [95% interval] | Verdict |\n")
	out.WriteString("| --- | --- | ---: | --- | --- | --- |\n")
	for i, row := range t.Document().Rows {
		when := t.Condition(i)
		if when == row.When.String() {
			when = markdownCode(when)
		} else {
			when = MarkdownText(when)
		}
		gain := row.Test.Interval()
		if row.Test.Basis == objective.ByEffort {
			gain += " in effort"
		}
		fmt.Fprintf(&out, "| %s | %s | %d | %s | %s | %s |\n", MarkdownText(row.Name), when, row.Instances,
			markdownCode(row.Config.String()), gain, MarkdownText(string(row.Test.Verdict)))
	}
	if summary := t.Summary(); len(summary) > 0 {
		fmt.Fprintf(&out, "\n%s\n", MarkdownText(strings.Join(summary, " ")))
	}
	return out.String(), nil
}

var markdownEscaper = strings.NewReplacer(
	"&", "&amp;", "<", "&lt;", ">", "&gt;", "|", "&#124;", `\`, `\\`, "`", "\\`",
	"*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "~", `\~`, "$", `\$`,
)

// MarkdownText makes text safe inside a line or a table cell of Markdown.
func MarkdownText(text string) string { return markdownEscaper.Replace(term.Clean(text)) }

// unfitForCode matches what some Markdown readers mishandle in a code span in a table.
var unfitForCode = regexp.MustCompile("[`\\\\]|<[^ =]|^$")

func markdownCode(text string) string {
	if unfitForCode.MatchString(text) {
		return MarkdownText(text)
	}
	return "`" + strings.ReplaceAll(term.Clean(text), "|", `\|`) + "`"
}
