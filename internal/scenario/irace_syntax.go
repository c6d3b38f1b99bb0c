package scenario

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"racetune/internal/base/input"
	"racetune/internal/base/rexpr"
	"racetune/internal/base/spacefile"
)

// statement is one R statement, without comments.
type statement struct {
	line int
	text string
}

// statements splits R code at the line ends and semicolons that end a statement.
func statements(code string) []statement {
	var all []statement
	var current []byte
	var last byte // of current, blanks aside
	line, start, depth := 1, 1, 0
	for code += "\n"; code != ""; {
		piece := nextPiece(code)
		code = code[len(piece):]
		switch c := piece[0]; {
		case c == '#':
		case (c == '\n' || c == ';') && (code == "" || depth <= 0 && !strings.Contains("+-*/,=", string(last))):
			if last != 0 {
				all = append(all, statement{start, strings.TrimSpace(string(current))})
			}
			current, last, depth = current[:0], 0, 0
		case c <= ' ':
			current = append(current, ' ')
		default:
			if last == 0 {
				start = line
			}
			depth += strings.Count("([{", piece) - strings.Count(")]}", piece)
			current, last = append(current, piece...), c
		}
		if piece == "\n" {
			line++
		}
	}
	return all
}

// nextPiece returns the comment, string or single byte that starts code, which ends with a newline.
// A string ends with its line at the latest, so that one stray quote is one fault.
func nextPiece(code string) string {
	switch mark := code[0]; mark {
	case '#':
		return code[:strings.IndexByte(code, '\n')]
	case '"', '\'':
		for i := 1; ; i++ {
			switch {
			case code[i] == '\n':
				return code[:i]
			case code[i] == mark:
				return code[:i+1]
			case code[i] == '\\' && code[i+1] != '\n':
				i++
			}
		}
	}
	return code[:1]
}

var (
	assignmentPattern = regexp.MustCompile(`^([A-Za-z.][\w.]*)\s*(?:=|<-)\s*(.*)$`)
	functionPattern   = regexp.MustCompile(`^(?:function|\\)\s*\(`)
	plainTextPattern  = regexp.MustCompile(`^"([^"]*)"$|^'([^']*)'$`)
	stringListPattern = regexp.MustCompile(`^c\((.*)\)$`)
)

// iraceScript runs the assignments of an irace scenario.
type iraceScript struct {
	*options
	dir       string // of the scenario, where the paths that it states start
	start     string // where irace would be started, and the default paths start
	variables map[string]rexpr.Value
	unread    map[string]int // the lines of variables that are no settings and were not used
	forbidden []string
}

// parseIrace reads the settings of a scenario in dir, and opens no file.
func parseIrace(file, dir, text string) *iraceScript {
	s := &iraceScript{options: newOptions(file), dir: dir, unread: map[string]int{}}
	s.variables = map[string]rexpr.Value{"T": rexpr.Number(1), "F": rexpr.Number(0)}
	for _, st := range statements(text) {
		if s.Full() {
			return s
		}
		if match := assignmentPattern.FindStringSubmatch(st.text); match != nil {
			s.assign(st.line, match[1], match[2])
		} else {
			s.Faultf(st.line, "%.40q is no setting, and racetune runs no R; write name = value", st.text)
		}
	}
	for _, name := range slices.SortedFunc(maps.Keys(s.unread), func(a, b string) int { return s.unread[a] - s.unread[b] }) {
		if s.Full() {
			break
		}
		s.unknown(iraceNames, Irace, option{line: s.unread[name], name: name})
	}
	return s
}

func (s *iraceScript) assign(line int, name, source string) {
	setting, known := iraceNames[input.FoldKey(name)]
	if setting.key == "forbiddenExps" {
		s.readForbidden(line, source)
		return
	}
	value, err := s.evaluate(line, source)
	switch given := (option{line: line, name: name}); {
	case err != nil && setting.treatment() == Refused:
		s.refuse(setting, given)
	case err != nil:
		s.Faultf(line, "%s: %w", name, err)
	case known:
		if !value.IsNA() {
			given.value = value.String()
		}
		s.set(setting, given)
	case !strings.HasPrefix(name, "."):
		s.unread[name] = line
	}
	s.variables[name] = value
}

func (s *iraceScript) evaluate(line int, source string) (rexpr.Value, error) {
	if functionPattern.MatchString(source) {
		return rexpr.Value{}, errors.New("an R function cannot be honoured, since racetune runs no R; put it in a script of its own")
	}
	// irace runs the file from its own folder.
	value, err := rexpr.Eval(strings.ReplaceAll(source, "getwd()", rexpr.Quote(s.dir)), s.variable)
	if plain := plainTextPattern.FindStringSubmatch(source); plain != nil && err != nil {
		s.Notef(line, "the backslashes in %s are taken as they stand", source)
		return rexpr.Text(plain[1] + plain[2]), nil
	}
	if _, _, notQuantity := input.SplitQuantity(source); err != nil && notQuantity == nil {
		return rexpr.Text(source), nil // such as 10k or 1.5h
	}
	return value, err
}

func (s *iraceScript) variable(name string) (rexpr.Func, error) {
	value, ok := s.variables[name]
	if !ok {
		return nil, fmt.Errorf("%s is not set above; if it is text, put it in quotes", name)
	}
	delete(s.unread, name)
	return rexpr.Constant(value), nil
}

// readForbidden reads "rule" or c("rule", "rule").
func (s *iraceScript) readForbidden(line int, source string) {
	if list := stringListPattern.FindStringSubmatch(source); list != nil {
		source = list[1]
	}
	for more := true; more; {
		var item string
		item, source, more = spacefile.CutOutside(source, ',', `"'`)
		rule, err := rexpr.Eval(item, s.variable)
		if err != nil {
			s.Faultf(line, "forbiddenExps cannot be honoured unless it holds plain strings; move the rules to a [forbidden] section")
			return
		}
		if !rule.IsNA() && rule.String() != "" {
			s.forbidden = append(s.forbidden, rule.String())
		}
	}
}
