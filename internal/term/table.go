package term

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"
)

// Width is the number of columns that all output fits.
const Width = 100

// Table prints rows under a header, in Width columns. The widest columns wrap.
// A newline in a cell starts a new line in it.
func Table(w io.Writer, header []string, rows [][]string) {
	const gap = "  "
	all := append([][]string{header}, rows...)
	widths := make([]int, len(header))
	for _, row := range all {
		for i, cell := range row {
			for line := range strings.SplitSeq(cell, "\n") {
				widths[i] = min(Width, max(widths[i], runewidth.StringWidth(Clean(line))))
			}
		}
	}
	excess := len(gap)*(len(widths)-1) - Width
	for _, width := range widths {
		excess += width
	}
	for ; excess > 0 && slices.Max(widths) > 2; excess-- {
		widths[slices.Index(widths, slices.Max(widths))]--
	}
	for r, row := range all {
		cells, height := make([][]string, len(row)), 1
		for i, cell := range row {
			cells[i] = Wrap(cell, widths[i])
			height = max(height, len(cells[i]))
		}
		for y := range height {
			parts := make([]string, len(cells))
			for i, cell := range cells {
				if y < len(cell) {
					parts[i] = cell[y]
				}
				parts[i] = runewidth.FillRight(parts[i], widths[i])
			}
			line := strings.TrimRight(strings.Join(parts, gap), " ")
			if r == 0 {
				line = Paint(w, Bold, line)
			}
			fmt.Fprintln(w, line)
		}
	}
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
