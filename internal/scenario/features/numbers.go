package features

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"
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

// parseNumber reads a cell whose decimal mark is '.' or ','. Infinity becomes the largest number.
func parseNumber(cell string, mark byte) (float64, bool) {
	x, err := strconv.ParseFloat(cell, 64)
	if plain := err == nil && !strings.ContainsAny(cell, "xXnN"); plain && (mark == '.' || !strings.Contains(cell, ".")) {
		return x, true
	}
	if math.IsInf(x, 0) {
		return math.Copysign(math.MaxFloat64, x), true
	}
	cell, percent := strings.CutSuffix(width.Narrow.String(plainer.Replace(cell)), "%")
	if cell = strings.TrimSpace(cell); !spellers[mark].MatchString(cell) {
		return 0, false
	}
	if cell = toGo[mark].Replace(cell); percent {
		cell += "e-2"
	}
	x, err = strconv.ParseFloat(cell, 64)
	return x, err == nil
}

func looksNumeric(cell string) bool {
	for _, mark := range []byte{'.', ','} {
		if _, ok := parseNumber(cell, mark); ok {
			return true
		}
	}
	return false
}

// decimalMark is the mark with which more of the cells read as numbers, or 0 if neither wins.
func decimalMark(cells []string) byte {
	lead := 0
	for _, cell := range cells {
		if !strings.ContainsAny(cell, ".,") {
			continue
		}
		if _, ok := parseNumber(cell, '.'); ok {
			lead++
		}
		if _, ok := parseNumber(cell, ','); ok {
			lead--
		}
	}
	switch {
	case lead > 0:
		return '.'
	case lead < 0:
		return ','
	}
	return 0
}
