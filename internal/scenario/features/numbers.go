package features

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"racetune/internal/base/input"
)

// missingWords are how R, pandas, Weka, databases and spreadsheets write "no value".
var missingWords = map[string]bool{
	"": true, "na": true, "n/a": true, "nan": true, "null": true, "?": true, "-": true, "--": true, "–": true, "—": true,
	"#n/a": true, "<na>": true, `\n`: true, "#div/0!": true, "#value!": true, "#num!": true,
}

func isMissing(cell string) bool { return missingWords[strings.ToLower(cell)] }

var (
	// plainer removes the digit separators that can be nothing else, and turns a typeset minus into a plain one.
	plainer  = strings.NewReplacer("\u00a0", "", "\u202f", "", "\u2009", "", "’", "", "'", "", "−", "-")
	spellers = map[byte]*regexp.Regexp{
		'.': regexp.MustCompile(`^[-+]?((\d+|[1-9]\d{0,2}([, _]\d{2,3})*[, _]\d{3})(\.\d*)?|\.\d+)([eE][-+]?\d+)?$`),
		',': regexp.MustCompile(`^[-+]?((\d+|[1-9]\d{0,2}([. _]\d{3})+)(,\d+)?|,\d+)([eE][-+]?\d+)?$`),
	}
	toGo = map[byte]*strings.Replacer{
		'.': strings.NewReplacer(",", "", " ", "", "_", ""),
		',': strings.NewReplacer(".", "", " ", "", "_", "", ",", "."),
	}
)

// plainNumber rewrites a cell whose decimal mark is '.' or ',' as Go reads numbers, or returns "".
func plainNumber(cell string, mark byte) string {
	if x, err := strconv.ParseFloat(cell, 64); math.IsInf(x, 0) ||
		err == nil && !strings.ContainsAny(cell, "xXnN_") && (mark == '.' || !strings.Contains(cell, ".")) {
		return cell
	}
	cell, percent := strings.CutSuffix(width.Narrow.String(plainer.Replace(cell)), "%")
	if cell = strings.TrimSpace(cell); !spellers[mark].MatchString(cell) || percent && strings.ContainsAny(cell, "eE") {
		return ""
	}
	if cell = toGo[mark].Replace(cell); percent {
		cell += "e-2"
	}
	return cell
}

func looksNumeric(cell string) bool { return plainNumber(cell, '.')+plainNumber(cell, ',') != "" }

// decimalMark returns the mark that some cells need to be numbers, or 0 if none does. If a cell needs
// the other mark, it returns 0 and that cell's position, which is otherwise 0.
func decimalMark(cells []string) (mark byte, conflict int) {
	for i, cell := range cells {
		if !strings.ContainsAny(cell, ".,") {
			continue
		}
		needs := byte('.')
		if point, comma := plainNumber(cell, '.') != "", plainNumber(cell, ',') != ""; point == comma {
			continue
		} else if comma {
			needs = ','
		}
		if mark != 0 && mark != needs {
			return 0, i
		}
		mark = needs
	}
	return mark, 0
}

// column returns a column's cells, with "" where one is missing, and the plain form of those that are numbers.
func (g *grid) column(column int) (cells, numbers []string, err error) {
	cells, numbers = make([]string, len(g.rows)), make([]string, len(g.rows))
	for i, r := range g.rows {
		if cell := r.field(column); !isMissing(cell) {
			cells[i] = cell
		}
	}
	mark, conflict := decimalMark(cells)
	if conflict > 0 {
		return nil, nil, g.fault(conflict, column, "with another decimal mark than the rows above; use one mark")
	}
	mark = cmp.Or(mark, g.mark)
	for i, cell := range cells {
		numbers[i] = plainNumber(cell, cmp.Or(mark, '.'))
		// Only spreadsheets write a point between thousands, and they then put semicolons or tabs between fields.
		doubtful := strings.Contains(cell, ",") || strings.Contains(cell, ".") && (g.delimiter == ';' || g.delimiter == '\t')
		if mark == 0 && doubtful && numbers[i] != "" {
			return nil, nil, g.fault(i, column, "and nothing shows whether that mark is decimal; save without thousands separators, or with a fourth decimal")
		}
	}
	return cells, numbers, nil
}

func (g *grid) fault(row, column int, what string) error {
	return input.Errorf(g.path, g.rows[row].line, "%s is %q, %s", g.name(column), g.rows[row].field(column), what)
}
