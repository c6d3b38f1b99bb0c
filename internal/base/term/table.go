package term

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/jedib0t/go-pretty/v6/table"
	"github.com/jedib0t/go-pretty/v6/text"
	"github.com/mattn/go-runewidth"
)

// Width is the number of columns that all output fits.
const Width = 100

const columnGap = "  "

// Table prints rows under a header, in Width columns. The widest columns wrap.
// A newline in a cell starts a new line in it.
func Table(w io.Writer, header []string, rows [][]string) {
	all := append([][]string{header}, rows...)
	widths := columnWidths(all)
	t := table.NewWriter()
	t.SetStyle(table.Style{Box: table.BoxStyle{PaddingRight: columnGap}})
	t.SuppressTrailingSpaces()
	for r, cells := range all {
		row := make(table.Row, len(cells))
		for i, cell := range cells {
			if row[i] = strings.Join(Wrap(cell, widths[i]), "\n"); r == 0 {
				row[i] = Paint(w, Bold, fmt.Sprint(row[i]))
			}
		}
		t.AppendRow(row)
	}
	fmt.Fprintln(w, t.Render())
}

// columnWidths narrows the widest columns until all fit.
func columnWidths(rows [][]string) []int {
	widths, excess := make([]int, len(rows[0])), -len(columnGap)-Width
	for i := range widths {
		for _, row := range rows {
			if i < len(row) {
				widths[i] = min(Width, max(widths[i], text.LongestLineLen(CleanLines(row[i]))))
			}
		}
		excess += widths[i] + len(columnGap)
	}
	for ; excess > 0 && slices.Max(widths) > 2; excess-- {
		widths[slices.Index(widths, slices.Max(widths))]--
	}
	return widths
}

// Wrap cleans text and breaks it into lines of at most width columns, at blanks
// where it can.
func Wrap(text string, width int) []string {
	var lines []string
	for line := range strings.SplitSeq(CleanLines(text), "\n") {
		for runewidth.StringWidth(line) > max(width, 2) {
			end := max(1, len(runewidth.Truncate(line, max(width, 2), "")))
			if blank := strings.LastIndexByte(line[:min(end+1, len(line))], ' '); blank > 0 {
				end = blank
			}
			lines, line = append(lines, strings.TrimRight(line[:end], " ")), strings.TrimLeft(line[end:], " ")
		}
		lines = append(lines, line)
	}
	return lines
}
