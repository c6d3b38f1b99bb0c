package features

import (
	"encoding/csv"
	"errors"
	"io"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"racetune/internal/base/input"
)

// record is one row of a CSV file, without blanks around its fields.
type record struct {
	line   int
	fields []string
}

// width is the number of fields up to the last one that is not empty.
func (r record) width() int {
	n := len(r.fields)
	for n > 0 && r.fields[n-1] == "" {
		n--
	}
	return n
}

// field is empty beyond the end of a short row.
func (r record) field(i int) string {
	if i < len(r.fields) {
		return r.fields[i]
	}
	return ""
}

func (r record) filled() (n int) {
	for _, field := range r.fields {
		if field != "" {
			n++
		}
	}
	return n
}

func (r record) hasNumber() bool { return slices.ContainsFunc(r.fields[1:], looksNumeric) }

// grid is a CSV file with a row for each instance, whose name is in column 0.
type grid struct {
	path      string
	delimiter rune
	header    record
	rows      []record
	mark      byte // the decimal mark that all of the file agrees on, or 0
}

// readGrid returns a grid without a header or rows if the text holds no table.
func readGrid(path, text string) (*grid, error) {
	g := &grid{path: path, delimiter: sniffDelimiter(text)}
	records, err := readRecords(norm.NFC.String(text), g.delimiter, math.MaxInt)
	if parse := new(csv.ParseError); errors.As(err, &parse) {
		return nil, input.Errorf(path, parse.StartLine, "%v; check the quotes in this row", parse.Err)
	}
	start := headerIndex(records)
	if start < 0 {
		return g, nil
	}
	g.header = records[start]
	g.rows = slices.DeleteFunc(records[start+1:], func(r record) bool { return slices.Equal(r.fields, g.header.fields) }) // as in joined files
	g.arrange()
	var cells []string
	for _, r := range g.rows {
		if r.width() > len(g.header.fields) || r.width() > g.header.width() && !g.headless() {
			return nil, input.Errorf(path, r.line, "%d fields, but line %d has %d; put quotes around a value that holds %q",
				r.width(), g.header.line, g.header.width(), g.delimiter)
		}
		if len(cells) < markSample {
			cells = append(cells, r.fields[1:]...)
		}
	}
	g.mark, _ = decimalMark(cells)
	return g, nil
}

// markSample is how many cells are asked for the file's decimal mark.
const markSample = 100_000

// headless reports whether the first row holds values, not names.
func (g *grid) headless() bool {
	names := g.header.fields[1:]
	values := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !looksNumeric(name) && !isMissing(name) })
	return !namesInstances(g.header.fields[0]) && 2*len(values) >= len(names) && (g.header.hasNumber() || len(values) == len(names))
}

// readRecords reads up to limit rows, without comments and empty rows.
func readRecords(text string, delimiter rune, limit int) ([]record, error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = delimiter, -1, true
	reader.TrimLeadingSpace = delimiter != '\t'
	var records []record
	var comment record
	for len(records) < limit {
		fields, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return records, err
		}
		r := record{fields: fields}
		r.line, _ = reader.FieldPos(0)
		for i, field := range fields {
			if strings.Contains(field, "\n") && len(records) > 0 && len(fields) < len(records[len(records)-1].fields) {
				return records, &csv.ParseError{StartLine: r.line, Err: errors.New("a quote is never closed")}
			}
			fields[i] = strings.Trim(field, " \t\u00a0\u200b\ufeff\"")
		}
		switch first := fields[0]; {
		case first == "#" && delimiter == ' ':
			comment = record{r.line, fields[1:]}
		case strings.HasPrefix(first, "# ") || strings.HasPrefix(first, "#") && r.width() < 2:
			comment = r
		case r.width() > 0:
			// NumPy writes the header as a comment.
			if len(records) == 0 && len(comment.fields) == len(fields) && r.hasNumber() && !comment.hasNumber() {
				records = append(records, comment)
			}
			records = append(records, r)
		}
	}
	return records, nil
}

// sniffDelimiter picks the delimiter that cuts most of the first rows into one number of fields.
// The comma comes late, because it is also a decimal mark.
func sniffDelimiter(text string) rune {
	best, bestRows := ',', 0
	for _, delimiter := range []rune{'\t', ';', '|', ',', ' '} {
		records, _ := readRecords(text, delimiter, 50)
		rows := map[int]int{}
		for _, r := range records {
			if r.width() < 2 {
				continue
			}
			if rows[len(r.fields)]++; rows[len(r.fields)] > bestRows {
				best, bestRows = delimiter, rows[len(r.fields)]
			}
		}
		if delimiter == ',' && bestRows > 0 {
			break // blanks come last, as names and titles hold them too
		}
	}
	return best
}

func namesInstances(name string) bool {
	return slices.Contains([]string{"instance", "instances", "instancename"}, input.FoldKey(name))
}

// headerIndex skips titles, notes and group headings: rows with fewer cells filled than most rows have.
func headerIndex(records []record) int {
	counts := []int{0}
	for i, r := range records {
		// A note such as "Instances: 20" is no header.
		if i < maxTitles && r.filled() > 1 && slices.ContainsFunc(r.fields, namesInstances) && !r.hasNumber() {
			return i
		}
		counts = append(counts, r.filled())
	}
	slices.Sort(counts)
	usual := max(counts[len(counts)/2], 2)
	for i, r := range records {
		// R and pandas leave the name of the first column out, so the header may be one short.
		short := r.filled() == usual-1 && i+1 < len(records) && (r.fields[0] == "" || r.filled() > 1 && records[i+1].hasNumber())
		if r.filled() >= usual || short {
			return i
		}
	}
	return -1
}

// maxTitles is the most rows that may stand above a header.
const maxTitles = 20

// arrange moves the instances into column 0, and drops a row of units under the names.
func (g *grid) arrange() {
	all := func(holds func(record) bool) bool {
		return len(g.rows) > 0 && !slices.ContainsFunc(g.rows, func(r record) bool { return !holds(r) })
	}
	if n := len(g.header.fields); !namesInstances(g.header.fields[0]) &&
		all(func(r record) bool { return len(r.fields) == n+1 }) && !all(func(r record) bool { return r.width() <= n }) {
		g.header.fields = append([]string{""}, g.header.fields...) // R's header is one short
	}
	column := slices.IndexFunc(g.header.fields, namesInstances)
	if column < 0 && g.header.fields[0] == "" && all(func(r record) bool { return looksNumeric(r.field(0)) }) { // after row numbers
		column = slices.IndexFunc(g.header.fields, func(name string) bool {
			return slices.Contains([]string{"file", "filename", "path", "name", "benchmark"}, input.FoldKey(name))
		})
	}
	if column < 0 { // past a spreadsheet's empty margin
		for column = 0; g.header.fields[column] == "" && all(func(r record) bool { return r.field(column) == "" }); {
			column++
		}
	}
	move := func(r *record) {
		r.fields = slices.Concat([]string{r.field(column)}, r.fields[:min(column, len(r.fields))], r.fields[min(column+1, len(r.fields)):])
	}
	move(&g.header)
	for i := range g.rows {
		move(&g.rows[i])
	}
	if len(g.rows) > 0 && g.rows[0].field(0) == "" && !g.rows[0].hasNumber() {
		g.rows = g.rows[1:]
	}
}

func (g *grid) name(column int) string {
	return strings.Join(strings.Fields(g.header.fields[column]), " ")
}
