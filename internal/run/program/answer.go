package program

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
)

// answer is what a SAT or MaxSAT solver printed.
type answer struct {
	status string // the text of the last s line
	cost   string // the text of the last o line
	values []byte // the text of the last set of v lines; nil if there was none
	// announced is the last o line before values, and whole says that they give every variable.
	announced string
	whole     bool
	// earlier is the answer as it stood at the whole set of v lines before the last, or nil.
	earlier *answer
}

// parseAnswer reads the s, o and v lines. Of several solutions it keeps the last.
func parseAnswer(output []byte, variables int) answer {
	var a answer
	closed := true // the next v line starts another solution
	given := 0     // variables in values
	for line := range bytes.Lines(output) {
		line = bytes.TrimSpace(line)
		if len(line) == 0 || len(line) > 1 && line[1] != ' ' && line[1] != '\t' {
			continue
		}
		text := bytes.TrimSpace(line[1:])
		switch line[0] {
		case 's':
			a.status = strings.ToUpper(string(text))
		case 'o':
			a.cost, closed = string(text), true
		case 'v':
			if closed {
				if a.whole {
					a.earlier = &answer{cost: a.announced, announced: a.announced, values: a.values, whole: true}
				}
				a.values, a.announced, given = []byte{}, a.cost, 0
			}
			a.values = append(append(a.values, text...), ' ')
			if isBits(text) && len(text) > 1 {
				closed = len(text) >= variables && !bytes.ContainsAny(text, " \t")
				given += len(text) - bytes.Count(text, []byte(" "))
			} else {
				closed = bytes.HasSuffix(text, []byte(" 0"))
				given += len(bytes.Fields(text))
			}
			a.whole = closed || given >= variables
		}
	}
	return a
}

func isBits(text []byte) bool { return len(bytes.TrimLeft(text, "01 \t")) == 0 }

// assignment reads the v lines as bits or as literals. A variable that they leave out is false.
// An error holds no value of env.
func (a answer) assignment(variables int, env ...string) ([]bool, error) {
	assignment := make([]bool, variables)
	if isBits(a.values) {
		bits := bytes.Join(bytes.Fields(a.values), nil)
		// One long word is bits even if the solver counts the unused variables differently.
		if len(bits) == variables || len(bits) > 1 && len(bits) == len(bytes.TrimSpace(a.values)) {
			for v := range min(len(bits), variables) {
				assignment[v] = bits[v] == '1'
			}
			return assignment, nil
		}
	}
	given := make([]bool, variables)
	for word := range bytes.FieldsSeq(a.values) {
		literal, err := strconv.ParseInt(string(word), 10, 32)
		v := int(max(literal, -literal)) - 1
		switch {
		case err != nil:
			return nil, fmt.Errorf("its v line holds %q, which is not a literal", clip(Hide(string(word), env), 40))
		case literal == 0 || v >= variables: // a solver may print variables of its own
			continue
		case given[v] && assignment[v] != (literal > 0):
			return nil, fmt.Errorf("its v line gives variable %d both values", v+1)
		}
		assignment[v], given[v] = literal > 0, true
	}
	return assignment, nil
}
