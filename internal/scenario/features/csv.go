package features

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"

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

// grid is a CSV file cut into its header and its rows.
type grid struct {
	path      string
	delimiter rune
	header    record
	rows      []record
}

func readGrid(path, text string) (*grid, error) {
	g := &grid{path: path, delimiter: sniffDelimiter(text)}
	records, err := readRecords(text, g.delimiter, -1)
	if parse := new(csv.ParseError); errors.As(err, &parse) {
		return nil, input.Errorf(path, parse.StartLine, "%v; check the quotes in this row", parse.Err)
	}
	start := headerIndex(records)
	if start < 0 {
		return nil, input.Errorf(path, 0, "no features found; write a header such as instance,size,kind and then one row per instance")
	}
	g.header = records[start]
	for _, r := range records[start+1:] {
		if !slices.Equal(r.fields, g.header.fields) { // joined files repeat the header
			g.rows = append(g.rows, r)
		}
	}
	g.alignHeader()
	g.putInstancesFirst()
	if len(g.rows) > 0 && g.rows[0].field(0) == "" && !hasNumber(g.rows[0]) { // units under the names
		g.rows = g.rows[1:]
	}
	return g, g.check()
}

// readRecords reads up to limit rows, or all if it is negative, without comments and empty rows.
func readRecords(text string, delimiter rune, limit int) ([]record, error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = delimiter, -1, true
	reader.TrimLeadingSpace = delimiter != '\t'
	var records []record
	for len(records) != limit {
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
		// A header may start with # too, as NumPy writes it, so comments are only dropped when narrow.
		if comment := strings.HasPrefix(fields[0], "#") && r.width() < 2; r.width() > 0 && !comment {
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
		rows := 0
		if usual := usualLength(records); usual > 1 {
			for _, r := range records {
				if len(r.fields) == usual && r.width() > 1 {
					rows++
				}
			}
		}
		if rows > bestRows && (delimiter != ' ' || bestRows == 0) {
			best, bestRows = delimiter, rows
		}
	}
	return best
}

func usualLength(records []record) int {
	counts, usual := map[int]int{}, 0
	for _, r := range records {
		n := len(r.fields)
		if counts[n]++; counts[n] > counts[usual] || counts[n] == counts[usual] && n > usual {
			usual = n
		}
	}
	return usual
}

// headerIndex skips titles, notes and group headings: rows with fewer cells filled than the header needs.
func headerIndex(records []record) int {
	filled := func(r record) int {
		return len(slices.DeleteFunc(slices.Clone(r.fields), func(field string) bool { return field == "" }))
	}
	counts := make([]int, len(records))
	for i, r := range records {
		counts[i] = filled(r)
	}
	if len(counts) == 0 {
		return -1
	}
	slices.Sort(counts)
	usual := counts[len(counts)/2]
	for i, r := range records {
		// R and pandas leave the name of the first column out, so the header may be one short.
		short := filled(r) == usual-1 && (r.fields[0] == "" || filled(r) > 1 && i+1 < len(records) && hasNumber(records[i+1]))
		comment := strings.HasPrefix(r.fields[0], "#") && i+1 < len(records) && !hasNumber(records[i+1])
		if !comment && usual > 1 && (filled(r) >= usual || short) {
			return i
		}
	}
	return -1
}

func hasNumber(r record) bool {
	return slices.ContainsFunc(r.fields[1:], looksNumeric)
}

// alignHeader names the first column where R has left that out.
func (g *grid) alignHeader() {
	if len(g.rows) > 0 && !slices.ContainsFunc(g.rows, func(r record) bool { return len(r.fields) != len(g.header.fields)+1 }) &&
		slices.ContainsFunc(g.rows, func(r record) bool { return r.width() == len(r.fields) }) &&
		!strings.Contains(input.FoldKey(g.header.fields[0]), "instance") {
		g.header.fields = append([]string{""}, g.header.fields...)
	}
}

// putInstancesFirst looks past a spreadsheet's empty margin, and prefers a column that is
// called "instance", as where R and pandas put row numbers before it.
func (g *grid) putInstancesFirst() {
	column := slices.IndexFunc(g.header.fields, func(name string) bool {
		return slices.Contains([]string{"instance", "instances", "instancename"}, input.FoldKey(name))
	})
	for i := 0; column < 0 && i < g.header.width(); i++ {
		if g.header.fields[i] != "" || slices.ContainsFunc(g.rows, func(r record) bool { return r.field(i) != "" }) {
			column = i
		}
	}
	if column <= 0 {
		return
	}
	move := func(r *record) {
		r.fields = slices.Concat([]string{r.field(column)}, r.fields[:min(column, len(r.fields))], r.fields[min(column+1, len(r.fields)):])
	}
	move(&g.header)
	for i := range g.rows {
		move(&g.rows[i])
	}
}

func (g *grid) check() error {
	names := g.header.fields[1:max(g.header.width(), 1)]
	if len(names) > maxFeatures {
		return input.Errorf(g.path, g.header.line, "%d features are more than the limit of %d; keep those that may matter", len(names), maxFeatures)
	}
	seen, numbers := map[string]bool{}, 0
	for _, name := range names {
		if looksNumeric(name) {
			numbers++
		}
	}
	if 2*numbers >= len(names) {
		return input.Errorf(g.path, g.header.line, "this row holds values, not names; add a header such as instance,size,kind")
	}
	for _, name := range names {
		key := strings.ToLower(name)
		if seen[key] && name != "" {
			return input.Errorf(g.path, g.header.line, "two columns are named %q; rename one", name)
		}
		seen[key] = true
	}
	for _, r := range g.rows {
		if r.width() > g.header.width() {
			return input.Errorf(g.path, r.line, "%d fields, but the header has %d; put quotes around a value that holds %q",
				r.width(), g.header.width(), g.delimiter)
		}
	}
	return nil
}
