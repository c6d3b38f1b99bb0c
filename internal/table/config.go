package table

import (
	"bytes"
	"encoding/json"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"racetune/internal/base/input"
	"racetune/internal/run/spell"
	"racetune/space"
)

// familyKey names the family in a configuration.
const familyKey = "family"

// Type is the type of a parameter's value.
type Type int

// The types of value.
const (
	Text Type = iota
	Number
	Boolean
)

// Value is one parameter of a configuration.
type Value struct {
	Name string
	Text string // as the target gets it; valid JSON for a Number or a Boolean
	Type Type

	line int
}

// Config is a family and the values of its active parameters, in their declared order.
// It needs no space, so a table can be read without its scenario.
type Config struct {
	family string
	values []Value
}

// ConfigOf returns the table's form of a configuration of s, which may be a union of families.
func ConfigOf(s *space.Space, c space.Config) Config {
	family, own := c.Split()
	for _, member := range s.Families() {
		if member.Name == family {
			s = member.Space
		}
	}
	config, params := Config{family: family}, s.Params()
	for _, setting := range own.Settings() {
		value := Value{Name: setting.Name, Text: setting.Value}
		at, _ := s.Index(setting.Name)
		if params[at].Numeric() {
			value.Type = Number
		} else if params[at].Kind == space.Boolean {
			value.Type = Boolean
		}
		config.values = append(config.values, value)
	}
	return config
}

// Family returns the family's name, or "" for a lone outside program.
func (c Config) Family() string { return c.family }

// Values returns the family's parameters.
func (c Config) Values() []Value { return slices.Clone(c.values) }

// Get returns the named parameter, and false if the configuration leaves it out.
func (c Config) Get(name string) (Value, bool) {
	at := slices.IndexFunc(c.values, func(v Value) bool { return v.Name == name })
	if at < 0 {
		return Value{}, false
	}
	return c.values[at], true
}

// Settings returns the family's parameters under their own names, without the family.
func (c Config) Settings() []space.Setting {
	settings := make([]space.Setting, len(c.values))
	for i, v := range c.values {
		settings[i] = space.Setting{Name: v.Name, Value: v.Text}
	}
	return settings
}

// Joint names a family's settings as the space of all families does.
func Joint(family string, own []space.Setting) []space.Setting {
	if family == "" {
		return own
	}
	joint := []space.Setting{{Name: familyKey, Value: family}}
	for _, s := range own {
		joint = append(joint, space.Setting{Name: family + "." + s.Name, Value: s.Value})
	}
	return joint
}

// Entries returns the family, if there is one, and then its parameters.
// A parameter that is itself called "family" takes the family's name as a prefix.
func (c Config) Entries() []Value {
	if c.family == "" {
		return c.Values()
	}
	entries := []Value{{Name: familyKey, Text: c.family}}
	for _, v := range c.values {
		if strings.EqualFold(v.Name, familyKey) {
			v.Name = c.family + "." + v.Name
		}
		entries = append(entries, v)
	}
	return entries
}

// String gives the configuration on one line, as in "ccls p=0.37".
func (c Config) String() string { return strings.TrimSpace(c.family + " " + spellValues(c.values)) }

func spellValues(values []Value) string {
	words := make([]string, len(values))
	for i, v := range values {
		words[i] = v.Name + "=" + v.shown()
	}
	return strings.Join(words, " ")
}

// shown quotes a text where it would not read as one word.
func (v Value) shown() string {
	if !slices.Equal(spell.Words(v.Text), []string{v.Text}) {
		return strconv.Quote(v.Text)
	}
	return v.Text
}

// Equal reports whether two values are the same, however their numbers are spelled.
func (v Value) Equal(other Value) bool {
	if v.Type == Number && other.Type == Number && strings.ContainsAny(v.Text+other.Text, ".eE") {
		return v.Float() == other.Float()
	}
	return v.Text == other.Text
}

// Float returns a Number's value.
func (v Value) Float() float64 {
	x, _ := strconv.ParseFloat(v.Text, 64) // a Number's text always parses
	return x
}

// MarshalJSON writes the value alone, with a number as a number.
func (v Value) MarshalJSON() ([]byte, error) {
	if v.Type == Text {
		return json.Marshal(v.Text)
	}
	return []byte(v.Text), nil
}

// MarshalJSON writes an object in the parameters' order, with numbers as numbers.
func (c Config) MarshalJSON() ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	out.WriteByte('{')
	for i, v := range c.Entries() {
		if i > 0 {
			out.WriteByte(',')
		}
		if err := encoder.Encode(v.Name); err != nil {
			return nil, err
		}
		out.WriteByte(':')
		if v.Type != Text {
			out.WriteString(v.Text)
		} else if err := encoder.Encode(v.Text); err != nil {
			return nil, err
		}
	}
	out.WriteByte('}')
	return out.Bytes(), nil
}

// MarshalYAML writes a mapping, on one line if it is short.
func (c Config) MarshalYAML() (any, error) {
	const longestLine = 60
	node := &yaml.Node{Kind: yaml.MappingNode}
	if len(c.String()) <= longestLine {
		node.Style = yaml.FlowStyle
	}
	for _, v := range c.Entries() {
		value := &yaml.Node{Kind: yaml.ScalarNode, Value: v.Text}
		if v.Type == Text {
			value = textNode(v.Text)
		}
		node.Content = append(node.Content, textNode(v.Name), value)
	}
	return node, nil
}

var plainWord = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_.-]*$`)

// textNode quotes all but plain words, and those too that some YAML reader takes for a boolean.
func textNode(text string) *yaml.Node {
	node := &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: text}
	if _, err := input.ParseBool(text); err == nil && len(text) > 1 || !plainWord.MatchString(text) {
		node.Style = yaml.DoubleQuotedStyle
	}
	return node
}

// UnmarshalYAML reads a mapping. The family stays among the values until Table.settle takes it out.
func (c *Config) UnmarshalYAML(node *yaml.Node) error {
	if node.Kind != yaml.MappingNode {
		return input.Errorf("", node.Line, "a config is a mapping, such as {family: ccls, p: 0.37}")
	}
	*c = Config{}
	seen := map[string]bool{}
	for pair := range slices.Chunk(node.Content, 2) {
		key, value := pair[0], input.Resolve(pair[1])
		switch {
		case key.Kind != yaml.ScalarNode || value.Kind != yaml.ScalarNode:
			return input.Errorf("", key.Line, "parameter %q needs a single value; put text with brackets in quotes", key.Value)
		case value.ShortTag() == "!!null":
			return input.Errorf("", key.Line, "parameter %q has no value; write it as in p: 0.37, with a blank after the colon and a decimal point", key.Value)
		case seen[key.Value]:
			return input.Errorf("", key.Line, "parameter %q is set twice; keep one", key.Value)
		}
		seen[key.Value] = true
		v := valueOf(value)
		v.Name, v.line = key.Value, key.Line
		c.values = append(c.values, v)
	}
	return nil
}

var (
	jsonNumber  = regexp.MustCompile(`^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?$`)
	leadingZero = regexp.MustCompile(`^[-+]?0[0-9a-zA-Z]`)
)

// valueOf types a scalar. A program may give 007 or 0x1F a meaning of its own, so those stay text.
func valueOf(node *yaml.Node) Value {
	switch node.ShortTag() {
	case "!!bool":
		if node.Value == "true" || node.Value == "false" {
			return Value{Text: node.Value, Type: Boolean}
		}
	case "!!int", "!!float":
		if number, ok := numberOf(node.Value); ok && !leadingZero.MatchString(node.Value) {
			return number
		}
	}
	return Value{Text: node.Value}
}

func numberOf(text string) (Value, bool) {
	text = strings.ReplaceAll(text, "_", "")
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsInf(x, 0) || math.IsNaN(x) {
		return Value{}, false
	}
	if !jsonNumber.MatchString(text) {
		text = strconv.FormatFloat(x, 'f', -1, 64)
	}
	return Value{Text: text, Type: Number}, true
}
