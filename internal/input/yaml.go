package input

import (
	"encoding"
	"errors"
	"io"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

var (
	indentation    = regexp.MustCompile(`(?m)^[ \t]*(-\t)?`)
	trailingBlanks = regexp.MustCompile(`(?m)[ \t]+$`)
)

// ParseYAML returns the top node of the one document in text, which is an
// empty mapping if there is none. Tabs may indent.
func ParseYAML(file, text string) (*yaml.Node, error) {
	text = trailingBlanks.ReplaceAllString(text, "")
	node, err := parseDocument(file, text)
	if err == nil || !strings.Contains(text, "\t") {
		return node, err
	}
	// YAML forbids tabs, and how wide the author saw them is not recorded.
	for _, width := range []int{2, 4, 8} {
		spaced := indentation.ReplaceAllStringFunc(text, func(indent string) string {
			indent = strings.Replace(indent, "-\t", "-"+strings.Repeat(" ", width-1), 1)
			return strings.ReplaceAll(indent, "\t", strings.Repeat(" ", width))
		})
		if node, err = parseDocument(file, spaced); err == nil {
			break
		}
	}
	return node, err
}

func parseDocument(file, text string) (*yaml.Node, error) {
	decoder := yaml.NewDecoder(strings.NewReader(text))
	var top *yaml.Node
	for {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF) && top == nil:
			return &yaml.Node{Kind: yaml.MappingNode, Tag: "!!map", Line: 1}, nil
		case errors.Is(err, io.EOF):
			return top, nil
		case err != nil:
			return nil, located(file, 1, "not valid YAML: ", err.Error())
		case document.Content[0].ShortTag() == "!!null":
		case top != nil:
			return nil, Errorf(file, document.Line, "a second YAML document starts here; keep one to a file")
		default:
			top = document.Content[0]
		}
	}
}

// DecodeNode decodes a node into a pointer. Keys of structs match in any letter
// case, with or without - and _. It reports every unknown key with its line and
// the nearest known one. A type with its own UnmarshalYAML can call it with
// file "": the outer call fills the name in.
func DecodeNode(file string, node *yaml.Node, into any) error {
	c := checker{file: file, seen: map[visit]bool{}}
	c.check(node, reflect.TypeOf(into))
	if len(c.faults) > 0 {
		return errors.Join(c.faults...)
	}
	if err := node.Decode(into); err != nil {
		return c.explain(err, node.Line)
	}
	return nil
}

type visit struct {
	node *yaml.Node
	as   reflect.Type
}

// checker walks a document beside the type that it is to fill. The YAML library
// alone would give no line for most faults, and speak of Go types.
type checker struct {
	file   string
	seen   map[visit]bool // aliases can repeat a node without end
	faults []error
}

func (c *checker) failf(node *yaml.Node, format string, args ...any) {
	c.faults = append(c.faults, Errorf(c.file, node.Line, format, args...))
}

func (c *checker) check(node *yaml.Node, t reflect.Type) {
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	if c.seen[visit{node, t}] || node.ShortTag() == "!!null" || t == reflect.TypeFor[yaml.Node]() || t.Kind() == reflect.Interface {
		return
	}
	c.seen[visit{node, t}] = true
	switch value := reflect.New(t).Interface(); value.(type) {
	case yaml.Unmarshaler, encoding.TextUnmarshaler:
		if err := node.Decode(value); err != nil {
			c.faults = append(c.faults, c.explain(err, node.Line))
		}
		return
	}
	switch kind := t.Kind(); {
	case kind == reflect.Struct && node.Kind == yaml.MappingNode:
		c.checkFields(node, t)
	case kind == reflect.Map && node.Kind == yaml.MappingNode:
		for i := 1; i < len(node.Content); i += 2 {
			c.check(node.Content[i], t.Elem())
		}
	case kind == reflect.Struct || kind == reflect.Map:
		c.failf(node, "expected `key: value` lines here")
	case (kind == reflect.Slice || kind == reflect.Array) && node.Kind == yaml.SequenceNode:
		for _, item := range node.Content {
			c.check(item, t.Elem())
		}
	case kind == reflect.Slice || kind == reflect.Array:
		c.failf(node, "expected a list here, such as [a, b]")
	case node.Kind != yaml.ScalarNode:
		c.failf(node, "expected a single value here; put text with brackets or colons in quotes")
	default:
		c.checkScalar(node, reflect.New(t).Elem())
	}
}

func (c *checker) checkFields(node *yaml.Node, t reflect.Type) {
	names, types, open := fieldsOf(t)
	for i := 0; i+1 < len(node.Content); i += 2 {
		key := node.Content[i]
		at := slices.IndexFunc(names, func(name string) bool { return FoldKey(name) == FoldKey(key.Value) })
		switch {
		case at >= 0:
			key.Value = names[at]
			c.check(node.Content[i+1], types[at])
		case open || key.ShortTag() == "!!merge":
		case Suggest(key.Value, names) != "":
			c.failf(key, "unknown key %q%s", key.Value, Suggest(key.Value, names))
		default:
			c.failf(key, "unknown key %q; the keys here are %s", key.Value, strings.Join(names, ", "))
		}
	}
}

// fieldsOf lists a struct's keys. It is open if an inline map takes all others.
func fieldsOf(t reflect.Type) (names []string, types []reflect.Type, open bool) {
	for field := range t.Fields() {
		name, options, _ := strings.Cut(field.Tag.Get("yaml"), ",")
		inline := strings.Contains(options, "inline")
		switch {
		case name == "-" || !field.IsExported() && !field.Anonymous:
		case inline && field.Type.Kind() == reflect.Struct:
			moreNames, moreTypes, moreOpen := fieldsOf(field.Type)
			names, types, open = append(names, moreNames...), append(types, moreTypes...), open || moreOpen
		case inline:
			open = true
		case name == "":
			names, types = append(names, strings.ToLower(field.Name)), append(types, field.Type)
		default:
			names, types = append(names, name), append(types, field.Type)
		}
	}
	return names, types, open
}

// checkScalar rewrites a number or a boolean in the one spelling that the YAML
// library cannot misread: to it, 010 is 8.
func (c *checker) checkScalar(node *yaml.Node, like reflect.Value) {
	text := strings.TrimSpace(node.Value)
	switch {
	case like.Kind() == reflect.Bool:
		b, err := ParseBool(text)
		if err != nil {
			c.failf(node, "%w", err)
			return
		}
		text = strconv.FormatBool(b)
	case like.CanInt() || like.CanUint():
		digits := strings.TrimPrefix(text, "-")
		n, err := ParseCount(digits)
		if err != nil {
			c.failf(node, "%q is not a whole number", text)
			return
		}
		text = strings.TrimSuffix(text, digits) + strconv.FormatUint(n, 10)
	case like.CanFloat():
		x, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
		if err != nil {
			if node.ShortTag() != "!!float" {
				c.failf(node, "%q is not a number; write one such as 0.5 or 1e-3", text)
			}
			return
		}
		text = strconv.FormatFloat(x, 'e', -1, 64)
	default:
		return
	}
	node.Value, node.Tag, node.Style = text, "", 0
}

// explain turns an error of the YAML library, or of a type's own decoder, into
// Errors with a file and a line.
func (c *checker) explain(err error, line int) error {
	var (
		several interface{ Unwrap() []error }
		bad     *Error
		types   *yaml.TypeError
		faults  []error
	)
	switch {
	case errors.As(err, &several):
		for _, one := range several.Unwrap() {
			faults = append(faults, c.explain(one, line))
		}
	case errors.As(err, &bad) && bad.File != "":
		return err
	case errors.As(err, &bad) && bad.Line != 0:
		return &Error{File: c.file, Line: bad.Line, Cause: bad.Cause}
	case errors.As(err, &types):
		for _, message := range types.Errors {
			faults = append(faults, located(c.file, line, "", message))
		}
	default:
		return located(c.file, line, "", err.Error())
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
