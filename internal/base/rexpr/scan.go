package rexpr

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	literalToken
	nameToken
	symbolToken
)

type token struct {
	kind       tokenKind
	text       string // a name without its backquotes, or a symbol
	value      Value
	start, end int
}

var (
	numberPattern = regexp.MustCompile(`^(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?L?`)
	namePattern   = regexp.MustCompile(`^[\pL._][\pL\d._]*`)
	symbolPattern = regexp.MustCompile(`^(?:%[a-z/]*%|[=!<>]=|&&|\|\||\*\*|[-+*/^:<>!&|(),\[\]=])`)

	constants = map[string]Value{
		"TRUE": truth(true), "FALSE": truth(false), "true": Bool(true), "false": Bool(false),
		"NA": {}, "NULL": {}, "Inf": Number(Text("Inf").num),
	}
	synonyms = map[string]string{"&&": "&", "||": "|", "**": "^"}
	escapes  = map[byte]byte{'n': '\n', 't': '\t', 'r': '\r', '\\': '\\', '"': '"', '\'': '\'', '`': '`', ' ': ' '}
)

func scan(source string) ([]token, error) {
	var tokens []token
	for rest := source; ; {
		rest = strings.TrimLeftFunc(rest, unicode.IsSpace)
		start := len(source) - len(rest)
		if rest == "" {
			return append(tokens, token{start: start, end: start}), nil
		}
		t, length, err := scanToken(rest)
		if err != nil {
			return nil, err
		}
		t.start, t.end = start, start+length
		tokens, rest = append(tokens, t), rest[length:]
	}
}

func scanToken(s string) (t token, length int, err error) {
	if strings.IndexByte("\"'`", s[0]) >= 0 {
		content, length, err := unquote(s)
		if s[0] == '`' {
			return token{kind: nameToken, text: content}, length, err
		}
		return token{kind: literalToken, value: Text(content)}, length, err
	}
	if word := numberPattern.FindString(s); word != "" {
		x, err := strconv.ParseFloat(strings.TrimSuffix(word, "L"), 64)
		if err != nil {
			return t, 0, fmt.Errorf("the number %s is too large", word)
		}
		return token{kind: literalToken, value: Number(x)}, len(word), nil
	}
	if word := namePattern.FindString(s); word != "" {
		if v, ok := constants[word]; ok {
			return token{kind: literalToken, value: v}, len(word), nil
		}
		if word == "in" {
			return token{kind: symbolToken, text: "%in%"}, len(word), nil
		}
		return token{kind: nameToken, text: word}, len(word), nil
	}
	if word := symbolPattern.FindString(s); word != "" {
		if plain, ok := synonyms[word]; ok {
			return token{kind: symbolToken, text: plain}, len(word), nil
		}
		return token{kind: symbolToken, text: word}, len(word), nil
	}
	r, _ := utf8.DecodeRuneInString(s)
	return t, 0, fmt.Errorf("unexpected character %q", r)
}

func unquote(s string) (content string, length int, err error) {
	var b strings.Builder
	for i := 1; i < len(s); i++ {
		c := s[i]
		if c == s[0] {
			return b.String(), i + 1, nil
		}
		if c == '\\' && i+1 < len(s) {
			i++
			var known bool
			if c, known = escapes[s[i]]; !known {
				return "", 0, fmt.Errorf(`unknown escape \%c; write a backslash as \\`, s[i])
			}
		}
		b.WriteByte(c)
	}
	return "", 0, errors.New("a quote is not closed")
}

func enclose(s, mark string) string {
	return mark + strings.NewReplacer(`\`, `\\`, mark, `\`+mark).Replace(s) + mark
}

// Quote returns the literal for the text s.
func Quote(s string) string { return enclose(s, `"`) }

// Name returns name as an expression must spell it.
func Name(name string) string {
	if name != "" {
		if t, length, err := scanToken(name); err == nil && t.kind == nameToken && t.text == name && length == len(name) {
			return name
		}
	}
	return enclose(name, "`")
}
