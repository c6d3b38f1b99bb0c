package instances

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A parser turns pieces of DIMACS text into clauses. Each piece must end in white space.
type parser struct {
	clauseList
	header header
	line   int

	openWeight uint64
	openHard   bool
	clauseLine int // where the open clause began; 0 between clauses

	sawComment bool
	inComment  bool // a comment goes on from the last piece
	afterCR    bool // the last piece ended in a carriage return
	closed     bool // the closing "%" was read
}

type header struct {
	line    int // 0 if there is none
	plain   bool
	clauses uint64
	hasTop  bool
	top     Decimal
}

// scan reads one piece of text.
func (p *parser) scan(text []byte) error {
	i := 0
	if p.inComment {
		i = p.skipComment(text, 0)
	}
	for i < len(text) && !p.closed {
		if i = p.scanOrdinary(text, i); i == len(text) {
			break
		}
		var err error
		if i, err = p.word(text, i); err != nil {
			return err
		}
	}
	p.afterCR = text[len(text)-1] == '\r'
	return nil
}

func (p *parser) open(weight uint64, hard bool) {
	p.openWeight, p.openHard, p.clauseLine = weight, hard, p.line
}

// skipComment returns the position of the line end at or after i, or else the end of the text.
func (p *parser) skipComment(text []byte, i int) int {
	for i < len(text) && text[i] != '\n' && text[i] != '\r' {
		i++
	}
	p.sawComment, p.inComment = true, i == len(text)
	return i
}

// word reads whatever starts at i, the slow way, and returns the position after it.
func (p *parser) word(text []byte, i int) (int, error) {
	switch c := text[i]; {
	case c == '\r', c == '\n' && (i > 0 && text[i-1] != '\r' || i == 0 && !p.afterCR):
		p.line++
		return i + 1, nil
	case isSpace(c):
		return i + 1, nil
	case c == 'c' || c == 'C':
		return p.skipComment(text, i), nil
	case bytes.HasPrefix(text[i:], []byte(byteOrderMark)):
		return i + len(byteOrderMark), nil
	}
	end := i
	for !isSpace(text[end]) {
		end++
	}
	switch word := text[i:end]; {
	case len(word) == 1 && word[0]|0x20 == 'h' && p.clauseLine == 0 && !p.header.plain:
		p.open(0, true)
	case len(word) == 1 && word[0]|0x20 == 'p':
		for end < len(text) && text[end] != '\n' && text[end] != '\r' {
			end++
		}
		return end, p.readHeader(string(text[i:end]))
	case len(word) == 1 && (word[0] == '%' || word[0] == dosEndOfFile) && p.begun():
		p.closed = true
	case p.clauseLine == 0 && !p.header.plain:
		return end, p.readWeight(word)
	default:
		return end, p.readLiteral(word)
	}
	return end, nil
}

const (
	byteOrderMark = "\ufeff"
	dosEndOfFile  = 0x1a
)

// begun reports whether anything so far has shown the text to be a formula.
func (p *parser) begun() bool { return p.header.line > 0 || len(p.ends) > 0 }

func (p *parser) readHeader(line string) error {
	if p.header.line > 0 {
		return fmt.Errorf("a second header, after the one on line %d; keep one formula in each file", p.header.line)
	}
	if len(p.ends) > 0 || p.clauseLine > 0 {
		return errors.New("the header comes after the first clause; move it to the top")
	}
	bad := fmt.Errorf(`the header %s is not "p cnf VARIABLES CLAUSES" or "p wcnf VARIABLES CLAUSES [TOP]"`, quote([]byte(line)))
	fields := strings.Fields(strings.ToLower(line))
	if known := len(fields) == 4 && fields[1] == "cnf" || (len(fields) == 4 || len(fields) == 5) && fields[1] == "wcnf"; !known {
		return bad
	}
	var numbers [3]Decimal
	for i, field := range fields[2:] {
		var err error
		if numbers[i], err = ParseDecimal(field); errors.Is(err, errLongDecimal) {
			return fmt.Errorf("%s in the header is past the limit of 2^64-1; correct the header", quote([]byte(field)))
		} else if err != nil || i < 2 && strings.Trim(field, "0123456789") != "" {
			return bad
		}
	}
	if numbers[0].Digits > MaxVariables {
		return fmt.Errorf("the header claims %d variables, past the limit of %d; correct it, or use a smaller instance", numbers[0].Digits, MaxVariables)
	}
	p.variables = int(numbers[0].Digits)
	p.header = header{line: p.line, plain: fields[1] == "cnf", clauses: numbers[1].Digits, hasTop: len(fields) == 5, top: numbers[2]}
	return nil
}

func (p *parser) readWeight(word []byte) error {
	weight, err := ParseDecimal(string(word))
	if err == nil {
		return p.openWeighted(weight)
	}
	_, notNumber := strconv.ParseFloat(string(word), 64)
	switch {
	case errors.Is(err, errLongDecimal):
		return fmt.Errorf("the weight %s is past the limit of 2^64-1 or of %d decimals; scale or round the weights", quote(word), maxPlaces)
	case notNumber != nil && !p.begun():
		return fmt.Errorf(`%s starts no comment, header or clause; this is not a CNF or WCNF file%s`, quote(word), encodingHint(word))
	case word[0] == '-' && p.header.line == 0:
		return fmt.Errorf(`the weight %s is negative; if the clauses have no weights, start the file with "p cnf VARIABLES CLAUSES"`, quote(word))
	}
	return fmt.Errorf(`%s is not a weight; a clause starts with a number of 0 or more, such as 3 or 0.75, or with "h" if it is hard`, quote(word))
}

func (p *parser) openWeighted(weight Decimal) error {
	if p.header.hasTop && !weight.less(p.header.top) {
		p.open(0, true)
		return nil
	}
	if weight.Places > p.decimals {
		if err := p.rescale(weight.Places); err != nil {
			return err
		}
	}
	scaled, fits := weight.Scaled(p.decimals)
	if p.decimals > 0 && (!fits || scaled > math.MaxUint64-p.softWeight) {
		return errDecimalSum
	}
	p.open(scaled, false)
	return nil
}

func (p *parser) readLiteral(word []byte) error {
	literal, err := strconv.ParseInt(string(word), 10, 64)
	switch {
	case errors.Is(err, strconv.ErrSyntax) || literal == 0 && word[0] == '-':
		return fmt.Errorf("%s is not a literal; a clause is a list of whole numbers that ends with 0", quote(word))
	case literal > MaxVariables || literal < -MaxVariables:
		return fmt.Errorf("the literal %s is past the limit of %d variables; number them from 1 without gaps", quote(word), MaxVariables)
	}
	if p.clauseLine == 0 {
		p.open(1, false)
	}
	if literal != 0 {
		p.literals = append(p.literals, int32(literal))
		p.variables = max(p.variables, int(literal), int(-literal))
		return nil
	}
	p.clauseLine = 0
	if !p.endClause(p.openWeight, p.openHard) {
		return errWeightSum
	}
	return nil
}

func isSpace(c byte) bool { return c == ' ' || c-'\t' <= '\r'-'\t' }

// quote shows a word of the file in a message, short and without control characters.
func quote(word []byte) string {
	const longest = 40
	if len(word) > longest {
		return strconv.Quote(string(word[:longest]) + "…")
	}
	return strconv.Quote(string(word))
}
