package export

import (
	"slices"
	"strings"

	"racetune/internal/base/term"
	"racetune/internal/objective"
	"racetune/internal/table"
)

func writeMarkdown(t *table.Table, _ Options) (string, error) {
	sheet, rows := parameterSheet(t), t.Document().Rows
	if slices.ContainsFunc(rows, func(row table.RowDocument) bool { return row.Test.Tested() }) {
		sheet.Groups = append(sheet.Groups, Group{Columns: []Cell{{Text: "Gain [95% interval]"}, {Text: "Verdict"}}})
		for i := range sheet.Lines {
			var gain, outcome Cell
			if i < len(rows) {
				gain.Text, outcome.Text = rows[i].Test.Interval(), string(rows[i].Test.Verdict)
				if rows[i].Test.Basis == objective.ByEffort {
					gain.Text += " in effort"
				}
			}
			sheet.Lines[i].Cells = append(sheet.Lines[i].Cells, gain, outcome)
		}
	}
	text := sheet.Markdown()
	if summary := t.Summary(); len(summary) > 0 {
		text += "\n" + MarkdownText(strings.Join(summary, " ")) + "\n"
	}
	return text, nil
}

var markdownEscaper = strings.NewReplacer(
	"&", "&amp;", "<", "&lt;", ">", "&gt;", "|", "&#124;", `\`, `\\`, "`", "\\`",
	"*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "~", `\~`, "$", `\$`,
)

// MarkdownText makes text safe inside a line or a table cell of Markdown.
func MarkdownText(text string) string { return markdownEscaper.Replace(term.Clean(text)) }
