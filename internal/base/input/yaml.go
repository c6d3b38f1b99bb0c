package input

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

var trailingBlanks = regexp.MustCompile(`(?m)[ \t]+$`)

// maxValues bounds a YAML file. Each value takes a few hundred bytes while it is parsed.
const maxValues = 1_000_000

// ParseYAML returns the top node of the one document in text, which is an empty mapping if there is none.
func ParseYAML(file, text string) (*yaml.Node, error) {
	if strings.Count(text, ":")+strings.Count(text, ",")+strings.Count(text, "- ")+strings.Count(text, "-\n") > maxValues {
		return nil, Errorf(file, 0, "more than the limit of %d values for a YAML file; check that it is the right file", maxValues)
	}
	decoder := yaml.NewDecoder(strings.NewReader(trailingBlanks.ReplaceAllString(text, "")))
	var top *yaml.Node
	for {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF) && top == nil:
			return &yaml.Node{Kind: yaml.MappingNode, Tag: "!!map", Line: 1}, nil
		case errors.Is(err, io.EOF):
			return top, cmp.Or(errors.Join(droppedValues(file, strings.Split(text, "\n"), top)...), (&merger{file: file}).expand(top))
		case err != nil:
			return nil, syntaxError(file, text, err)
		case document.Content[0].ShortTag() == "!!null":
		case top != nil:
			return nil, Errorf(file, document.Line, "a second YAML document starts here; keep one to a file")
		default:
			top = document.Content[0]
		}
	}
}

// droppedValues refuses each value that starts with ! or &, which YAML takes for a tag or an anchor.
func droppedValues(file string, lines []string, node *yaml.Node) (faults []error) {
	tagged := strings.HasPrefix(node.Tag, "!") && !strings.HasPrefix(node.Tag, "!!")
	if node.Kind == yaml.ScalarNode && node.Line <= len(lines) && node.Style&yaml.TaggedStyle == 0 && strings.Contains(lines[node.Line-1], "!") {
		// A lone ! leaves no trace in the node, which starts where the ! stands.
		line, column := lines[node.Line-1], 0
		for _, letter := range line {
			if column++; column == node.Column {
				tagged = tagged || letter == '!'
				break
			}
		}
	}
	if tagged {
		faults = append(faults, Errorf(file, node.Line, "YAML drops a leading !; put the value in quotes"))
	} else if node.Anchor != "" && node.Kind == yaml.ScalarNode && node.Value == "" && node.Style == 0 {
		faults = append(faults, Errorf(file, node.Line, "YAML drops a leading &; put the value in quotes"))
	}
	for _, inner := range node.Content {
		faults = append(faults, droppedValues(file, lines, inner)...)
	}
	return faults
}

var (
	tabIndent     = regexp.MustCompile(`(?m)^ *(- *)?\t[ \t]*[^\s#]`)
	unknownAnchor = regexp.MustCompile(`unknown anchor '(.*)' referenced`)
)

// syntaxError names the usual causes. It quotes no value, which may be a secret.
func syntaxError(file, text string, err error) error {
	at := func(offset int, cause string) error {
		return Errorf(file, 1+strings.Count(text[:max(offset, 0)], "\n"), "%s", cause)
	}
	if tab := tabIndent.FindStringIndex(text); tab != nil {
		return at(tab[0], "YAML does not allow a tab as indentation; indent with spaces")
	}
	if alias := unknownAnchor.FindStringSubmatch(err.Error()); alias != nil {
		return at(strings.Index(text, "*"+alias[1]), "YAML takes a leading * for an alias, and no anchor has this name; put the value in quotes")
	}
	if blank := strings.Index(text, "\u00a0"); blank >= 0 {
		return at(blank, "not valid YAML: it has a non-breaking space, as copied from a web page; type a plain one")
	}
	return located(file, 1, "not valid YAML: ", err.Error())
}

// Resolve returns the node that an alias stands for, and any other node as it is.
func Resolve(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

// DecodeNode decodes a node into a pointer, and gives each fault its file and line. A type's
// own UnmarshalYAML can call it with file "": the outer call fills the name in.
func DecodeNode(file string, node *yaml.Node, into any) error {
	if node = Resolve(node); node.ShortTag() == "!!null" {
		return nil
	}
	return locate(file, node.Line, decode(node, into))
}

// decode reads numbers and truth values as people type them. To the YAML library 010 is 8, and 2.7 a whole number.
func decode(node *yaml.Node, into any) (err error) {
	text := strings.TrimSpace(node.Value)
	switch into := into.(type) {
	case *bool:
		*into, err = ParseBool(text)
	case *int:
		digits, negative := strings.CutPrefix(text, "-")
		n, err := ParseCount(digits)
		if err != nil || n > math.MaxInt64 {
			return fmt.Errorf("%q is not a whole number", text)
		}
		if *into = int(n); negative {
			*into = -*into
		}
	case *uint64:
		*into, err = ParseCount(text)
	case *float64:
		if *into, err = strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64); err != nil && node.Decode(into) != nil {
			return fmt.Errorf("%q is not a number; write one such as 0.5 or 1e-3", text)
		}
		return nil
	case *string:
		if node.Kind != yaml.ScalarNode {
			return errors.New("expected a single value here; put text with brackets or colons in quotes")
		}
		return node.Decode(into)
	case yaml.Unmarshaler:
		return into.UnmarshalYAML(node)
	default:
		return node.Decode(into)
	}
	return err
}

// Fields says where the value of each key of a mapping goes. Keys match in any letter case, with or without - and _.
type Fields map[string]any

// UnmarshalYAML fills the fields, and reports every unknown key with the nearest known one.
func (f Fields) UnmarshalYAML(node *yaml.Node) error {
	if node.Kind != yaml.MappingNode {
		return Errorf("", node.Line, "expected `key: value` lines here")
	}
	var values map[string]yaml.Node
	if err := node.Decode(&values); err != nil {
		return locate("", node.Line, err)
	}
	lines := map[string]int{}
	for pair := range slices.Chunk(node.Content, 2) {
		lines[pair[0].Value] = pair[0].Line
	}
	var faults []error
	names, given := slices.Sorted(maps.Keys(f)), map[string]int{}
	for _, key := range slices.SortedStableFunc(slices.Values(slices.Sorted(maps.Keys(values))), func(a, b string) int { return lines[a] - lines[b] }) {
		value := values[key]
		line, at := cmp.Or(lines[key], value.Line), slices.IndexFunc(names, func(name string) bool { return FoldKey(name) == FoldKey(key) })
		switch {
		case at < 0:
			faults = append(faults, Errorf("", line, "unknown key %q%s", key, cmp.Or(Suggest(key, names), "; the keys here are "+strings.Join(names, ", "))))
		case given[names[at]] > 0:
			faults = append(faults, Errorf("", line, "%s is also set on line %d; keep one", names[at], given[names[at]]))
		default:
			given[names[at]] = line
			faults = append(faults, DecodeNode("", &value, f[names[at]]))
		}
	}
	return errors.Join(faults...)
}

// List decodes a list into a slice, and reports the faults of all its items.
func List[T any](into *[]T) yaml.Unmarshaler { return list[T]{into} }

type list[T any] struct{ into *[]T }

func (l list[T]) UnmarshalYAML(node *yaml.Node) error {
	if node.Kind != yaml.SequenceNode {
		return Errorf("", node.Line, "expected a list here, such as [a, b]")
	}
	*l.into = make([]T, len(node.Content))
	faults := make([]error, len(node.Content))
	for i, item := range node.Content {
		faults[i] = DecodeNode("", item, &(*l.into)[i])
	}
	return errors.Join(faults...)
}

// locate turns an error of the YAML library, or of a type's own decoder, into Errors with a file and a line.
func locate(file string, line int, err error) error {
	var (
		several interface{ Unwrap() []error }
		bad     *Error
		types   *yaml.TypeError
		faults  []error
	)
	switch {
	case err == nil:
		return nil
	case errors.As(err, &several):
		for _, one := range several.Unwrap() {
			faults = append(faults, locate(file, line, one))
		}
	case errors.As(err, &bad):
		return &Error{File: cmp.Or(bad.File, file), Line: cmp.Or(bad.Line, line), Cause: bad.Cause}
	case errors.As(err, &types):
		for _, message := range types.Errors {
			faults = append(faults, located(file, line, "", message))
		}
	default:
		return located(file, line, "", err.Error())
	}
	return errors.Join(faults...)
}

var lineInMessage = regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)`)

func located(file string, line int, prefix, message string) error {
	parts := lineInMessage.FindStringSubmatch(message)
	if n, err := strconv.Atoi(parts[1]); err == nil {
		line = n
	}
	return Errorf(file, line, "%s%s", prefix, parts[2])
}
