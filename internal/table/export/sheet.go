package export

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/google/renameio/v2"
	"github.com/mattn/go-runewidth"

	"racetune/internal/base/term"
)

// A Sheet is a table as a paper prints it. One that is too wide is set as several panels, one below the other.
type Sheet struct {
	Label   string // for \ref, after "tab:"
	Caption string
	Stubs   []string // the headings of the columns that say what a line is about
	Groups  []Group
	Lines   []Line
	Note    Cell
}

// A Group is some columns that stay together, under a title if it has one.
type Group struct {
	Title   string
	Columns []Cell
	// Section starts a new panel where it changes, unless the whole sheet fits, and heads that panel's stub.
	Section string
}

// A Line has a cell for each stub and for each column. Later panels repeat only its first stub,
// and leave it out if all its cells there are empty.
type Line struct {
	Stubs, Cells []Cell
	RuleAbove    bool
}

// A Cell is text. TeX, if set, replaces it in LaTeX.
type Cell struct {
	Text, TeX string
	Bold      bool
	Mark      Mark
}

// A Mark stands after a value.
type Mark int

// The marks.
const (
	Unmarked Mark = iota
	Up
	Down
)

// NumberCell sets a number, which may have an exponent, as mathematics.
func NumberCell(number string) Cell { return Cell{Text: number, TeX: "$" + latexNumber(number) + "$"} }

// plain is the cell's text, with a dash for none.
func (c Cell) plain() string {
	if c.Text == "" {
		return "–"
	}
	return term.Clean(c.Text) + [...]string{"", " ↑", " ↓"}[c.Mark]
}

// panel returns the part of the sheet with the groups from first up to end.
func (s Sheet) panel(first, end int) Sheet {
	from, to := len(Sheet{Groups: s.Groups[:first]}.columns()), len(Sheet{Groups: s.Groups[:end]}.columns())
	p := Sheet{Stubs: s.Stubs, Groups: s.Groups[first:end]}
	if first > 0 {
		p.Stubs = []string{cmp.Or(s.Groups[first].Section, s.Stubs[0])}
	}
	for _, line := range s.Lines {
		line.Stubs, line.Cells = line.Stubs[:len(p.Stubs)], line.Cells[from:to]
		if first == 0 || slices.ContainsFunc(line.Cells, func(c Cell) bool { return c.Text != "" }) {
			p.Lines = append(p.Lines, line)
		}
	}
	return p
}

// panels gives each as many groups as fit, and at least one.
func (s Sheet) panels(fits func(Sheet) bool) []Sheet {
	if len(s.Groups) == 0 || fits(s) {
		return []Sheet{s.panel(0, len(s.Groups))}
	}
	var panels []Sheet
	for first := 0; first < len(s.Groups); {
		end := first + 1
		for end < len(s.Groups) && s.Groups[end].Section == s.Groups[first].Section && fits(s.panel(first, end+1)) {
			end++
		}
		panels, first = append(panels, s.panel(first, end)), end
	}
	return panels
}

func (s Sheet) columns() []Cell {
	var columns []Cell
	for _, g := range s.Groups {
		columns = append(columns, g.Columns...)
	}
	return columns
}

// flat spells every cell. In the header, a group's title stands before its first column's, with the separator between.
func (s Sheet) flat(separator string, spell func(Cell) string) (header []string, rows [][]string) {
	for _, stub := range s.Stubs {
		header = append(header, spell(Cell{Text: stub}))
	}
	for _, g := range s.Groups {
		for i, column := range g.Columns {
			switch heading := spell(column); {
			case g.Title == "":
				header = append(header, heading)
			case i == 0:
				header = append(header, spell(Cell{Text: g.Title})+separator+heading)
			default:
				header = append(header, strings.TrimLeft(separator, ": ")+heading)
			}
		}
	}
	for _, line := range s.Lines {
		var row []string
		for _, c := range slices.Concat(line.Stubs, line.Cells) {
			row = append(row, spell(c))
		}
		rows = append(rows, row)
	}
	return header, rows
}

// Save writes the sheet as LaTeX and Markdown, and the figures behind it as CSV, to files named for its label.
func (s Sheet) Save(dir, csv string) error {
	for extension, text := range map[string]string{".tex": s.LaTeX(), ".md": s.Markdown(), ".csv": csv} {
		path := filepath.Join(dir, s.Label+extension)
		if err := renameio.WriteFile(path, []byte(text), 0o666); err != nil {
			return fmt.Errorf("cannot write %s: %w", path, err)
		}
	}
	return nil
}

// Markdown returns the caption, the table and its note.
func (s Sheet) Markdown() string {
	const mostColumns = 13
	var out strings.Builder
	out.WriteString(MarkdownText(s.Caption) + "\n")
	for _, p := range s.panels(func(p Sheet) bool { return len(p.columns()) <= mostColumns }) {
		header, rows := p.flat(": ", func(c Cell) string {
			if c.Bold {
				return "**" + MarkdownText(strings.TrimSpace(c.plain())) + "**"
			}
			return MarkdownText(c.plain())
		})
		fmt.Fprintf(&out, "\n| %s |\n|%s%s\n", strings.Join(header, " | "), strings.Repeat(" --- |", len(p.Stubs)), strings.Repeat(" ---: |", len(p.columns())))
		for _, row := range rows {
			fmt.Fprintf(&out, "| %s |\n", strings.Join(row, " | "))
		}
	}
	if s.Note.Text != "" {
		out.WriteString("\n" + MarkdownText(s.Note.Text) + "\n")
	}
	return out.String()
}

// Print writes the table for a terminal, with a star for bold, and a blank line after each panel.
func (s Sheet) Print(w io.Writer) {
	const gap, widestStub = 2, 36
	flat := func(p Sheet) ([]string, [][]string) {
		return p.flat("\n", func(c Cell) string {
			if c.Bold {
				return c.plain() + "*"
			}
			return c.plain()
		})
	}
	for _, p := range s.panels(func(p Sheet) bool {
		header, rows := flat(p)
		total := -gap
		for i, heading := range header {
			width := 0
			for line := range strings.Lines(heading) {
				width = max(width, runewidth.StringWidth(line))
			}
			for _, row := range rows {
				width = max(width, min(runewidth.StringWidth(row[i]), widestStub))
			}
			total += width + gap
		}
		return total <= term.Width
	}) {
		header, rows := flat(p)
		term.Table(w, header, rows)
		fmt.Fprintln(w)
	}
}
