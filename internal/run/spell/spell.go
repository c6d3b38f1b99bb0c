// Package spell turns a configuration into the words that a program gets on its command line.
package spell

import (
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/kballard/go-shellquote"

	"racetune/internal/base/input"
	"racetune/space"
)

// Switch says how one parameter is spelled.
type Switch struct {
	// Parameter names the parameter. A Switch without one applies to all that have none of their own.
	Parameter string `json:"parameter,omitempty" yaml:"parameter,omitempty"`
	// Template holds the words, with {name} and {value} standing for the parameter's: "--{name}={value}".
	// It is split before they are filled in, so a value stays inside its word whatever it holds.
	Template string `json:"template,omitempty" yaml:"template,omitempty"`
	// Values holds templates for single values, such as "-no-luby" for "false". They override Template.
	Values map[string]string `json:"values,omitempty" yaml:"values,omitempty"`
	// Resplit fills in the value first and splits afterwards, as irace does: "a b" gives two words
	// and an empty value none. Template is then irace's switch followed by {value}.
	Resplit bool `json:"resplit,omitempty" yaml:"resplit,omitempty"`
}

// DefaultTemplate spells a parameter that no Switch covers.
const DefaultTemplate = "--{name} {value}"

// Args spells the settings, in their order.
func Args(switches []Switch, settings []space.Setting) []string {
	byName := make(map[string]*Switch, len(switches))
	for i := range switches {
		byName[switches[i].Parameter] = &switches[i]
	}
	if byName[""] == nil {
		byName[""] = &Switch{Template: DefaultTemplate}
	}
	args := []string{}
	var unsplit []string // a quote may open in one irace parameter and close in a later one
	for _, setting := range settings {
		sw := byName[setting.Name]
		if sw == nil {
			sw = byName[""]
		}
		if sw.Resplit {
			unsplit = append(unsplit, strings.TrimSuffix(sw.Template, "{value}")+setting.Value)
			continue
		}
		args = append(args, Words(strings.Join(unsplit, " "))...)
		args = append(args, sw.words(setting)...)
		unsplit = nil
	}
	return append(args, Words(strings.Join(unsplit, " "))...)
}

func (s *Switch) words(setting space.Setting) []string {
	template, ok := s.Values[setting.Value]
	if !ok {
		template = s.Template
	}
	words := Words(template)
	for i, word := range words {
		words[i] = Fill(word, map[string]string{"name": setting.Name, "value": setting.Value})
	}
	return words
}

// Words splits text as a POSIX shell would, with no expansion.
// Text with an unclosed quote, which a shell would refuse, is split at blanks alone.
func Words(text string) []string {
	if !strings.ContainsAny(text, `"'\`) {
		return strings.FieldsFunc(text, isBlank)
	}
	words, err := shellquote.Split(text)
	if err != nil {
		return strings.FieldsFunc(text, isBlank)
	}
	return words
}

func isBlank(r rune) bool { return r == ' ' || r == '\t' || r == '\n' }

// Fill replaces each {key} of values in template. It leaves other braces alone and never
// looks inside the text it has put in.
func Fill(template string, values map[string]string) string {
	var filled strings.Builder
	for {
		end := strings.IndexByte(template, '}') + 1
		if end == 0 {
			return filled.String() + template
		}
		piece := template[:end]
		if open := strings.LastIndexByte(piece, '{'); open >= 0 {
			if value, ok := values[piece[open+1:end-1]]; ok {
				piece = piece[:open] + value
			}
		}
		filled.WriteString(piece)
		template = template[end:]
	}
}

// UnmarshalYAML implements yaml.Unmarshaler.
func (s *Switch) UnmarshalYAML(node *yaml.Node) error {
	return input.Fields{
		"parameter": &s.Parameter, "template": &s.Template, "values": &s.Values, "resplit": &s.Resplit,
	}.UnmarshalYAML(node)
}
