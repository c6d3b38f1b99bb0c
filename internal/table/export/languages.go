package export

import (
	"fmt"
	gofmt "go/format"
	"go/token"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/base/input"
	"racetune/internal/table"
	"racetune/internal/table/rule"
)

var c = language{
	template:   "c.tmpl",
	syntax:     rule.Syntax{True: "1", False: "0", And: " && ", Or: " || ", Not: "!"},
	quote:      func(text string) string { return octalString(text, "?") }, // ?? can start a trigraph
	identifier: avoiding(reservedInC),
	compare: func(field string, leaf rule.Rule) string {
		if leaf.Kind == rule.Text {
			return fmt.Sprintf("(f->%[1]s && *f->%[1]s && strcmp(f->%[1]s, %s) %s 0)", field, octalString(leaf.Text, "?"), leaf.Op)
		}
		return compareNumber("f->"+field, leaf, "||")
	},
	types: map[table.Type]typeSyntax{
		table.Text: {"const char *", "NULL"}, table.Number: {"double ", "NAN"}, table.Boolean: {"int ", "0"},
	},
}

var golang = language{
	template:   "go.tmpl",
	syntax:     rule.Syntax{True: "true", False: "false", And: " && ", Or: " || ", Not: "!"},
	quote:      strconv.Quote,
	identifier: func(snake string) string { return capitalised(camelCase(snake)) },
	compare:    comparing("f.", "&&", "||", strconv.Quote),
	types: map[table.Type]typeSyntax{
		table.Text: {"string", `""`}, table.Number: {"float64", "Missing"}, table.Boolean: {"bool", "false"},
	},
}

var python = language{
	template:   "python.tmpl",
	syntax:     rule.Syntax{True: "True", False: "False", And: " and ", Or: " or ", Not: "not "},
	quote:      strconv.QuoteToASCII,
	identifier: avoiding(reservedInPython),
	compare:    comparing("f.", "and", "or", strconv.QuoteToASCII),
	types:      map[table.Type]typeSyntax{table.Text: {"str", `""`}, table.Number: {"float", "math.nan"}},
}

// shell leaves the rules to awk, since a POSIX shell cannot compare fractions.
var shell = language{
	template:   "shell.tmpl",
	syntax:     rule.Syntax{True: "1", False: "0", And: " && ", Or: " || ", Not: "!"},
	quote:      func(text string) string { return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'" },
	identifier: avoiding(nil),
	compare: func(_ string, leaf rule.Rule) string {
		name := awkString(asciiLower(leaf.Feature))
		if leaf.Kind == rule.Text {
			return fmt.Sprintf(`(given[%[1]s] != "" && given[%[1]s] %s %s)`, name, leaf.Op, awkString(leaf.Text))
		}
		return fmt.Sprintf("((%[1]s in number) && number[%[1]s] %s %s)", name, leaf.Op, rule.FormatNumber(leaf.Number))
	},
}

func writeGo(t *table.Table, options Options) (string, error) {
	if token.IsKeyword(options.Name) {
		return "", input.Usagef("the name %q is a keyword of Go; choose another", options.Name)
	}
	text, err := golang.write(t, options)
	if err != nil {
		return "", err
	}
	formatted, err := gofmt.Source([]byte(text))
	return string(formatted), err
}

// comparing spells a leaf for a language whose missing text is "".
func comparing(record, and, or string, quote func(string) string) func(string, rule.Rule) string {
	return func(field string, leaf rule.Rule) string {
		field = record + field
		switch {
		case leaf.Kind == rule.Number:
			return compareNumber(field, leaf, or)
		case leaf.Op == "==" && leaf.Text != "":
			return field + " == " + quote(leaf.Text)
		}
		return fmt.Sprintf(`(%[1]s != "" %[2]s %[1]s %[3]s %[4]s)`, field, and, leaf.Op, quote(leaf.Text))
	}
}

// compareNumber avoids !=, the one comparison that NaN, a missing number, would pass.
func compareNumber(field string, leaf rule.Rule, or string) string {
	number := rule.FormatNumber(leaf.Number)
	if leaf.Op == "!=" {
		return fmt.Sprintf("(%[1]s < %[2]s %[3]s %[1]s > %[2]s)", field, number, or)
	}
	return field + " " + leaf.Op + " " + number
}

// awkString quotes for an awk program that stands between a shell's single quotes.
func awkString(text string) string { return octalString(text, "'") }

// octalString quotes as C and awk do, and also escapes the given characters.
func octalString(text, also string) string {
	var out strings.Builder
	for _, b := range []byte(text) {
		switch {
		case b == '"' || b == '\\':
			out.WriteString(`\` + string(b))
		case b < ' ' || b > '~' || strings.IndexByte(also, b) >= 0:
			fmt.Fprintf(&out, `\%03o`, b)
		default:
			out.WriteByte(b)
		}
	}
	return `"` + out.String() + `"`
}

func avoiding(reserved []string) func(string) string {
	return func(name string) string {
		if slices.Contains(reserved, name) {
			return name + "_"
		}
		return name
	}
}

// reservedInC holds the keywords of C and C++, and the lower-case macros of common headers and compilers.
var reservedInC = strings.Fields(`alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t
	char16_t char32_t class co_await co_return co_yield compl complex concept const const_cast consteval constexpr
	constinit continue decltype default delete do double dynamic_cast else enum errno explicit export extern false
	float for friend goto i386 if inline int linux long math_errhandling mutable namespace new noexcept noreturn not
	not_eq nullptr operator or or_eq private protected public register reinterpret_cast requires restrict return short
	signed sizeof static static_assert static_cast stderr stdin stdout struct switch template this thread_local throw
	true try typedef typeid typename typeof typeof_unqual union unix unsigned using virtual void volatile wchar_t
	while xor xor_eq`)

// reservedInPython holds the keywords, and the names that the class Features itself reads.
var reservedInPython = strings.Fields(`and as assert async await break class continue def del elif else except finally
	float for from global if import in is lambda math nonlocal not or pass raise return str try while with yield`)
