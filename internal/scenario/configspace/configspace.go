// Package configspace reads the JSON and YAML files in which ConfigSpace, and so SMAC3, stores a space.
package configspace

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"racetune/internal/base/input"
	"racetune/internal/base/spacefile"
	"racetune/space"
)

var sign = regexp.MustCompile(`(?m)"hyperparameters"\s*:|^["']?hyperparameters["']?\s*:`)

// Is reports whether text looks like a file of ConfigSpace.
func Is(text string) bool { return sign.MatchString(text) }

// Parse reads a space. Its error names every fault with its line.
func Parse(file, text string) (s *space.Space, notes []string, err error) {
	top, err := input.ParseYAML(file, text) // JSON is YAML too
	if err != nil {
		return nil, nil, err
	}
	var document struct {
		Hyperparameters, Conditions, Forbiddens []yaml.Node
		OldVersion                              yaml.Node `yaml:"json_format_version"`
	}
	if err := input.DecodeNode(file, top, &document); err != nil {
		return nil, nil, err
	}
	r := reader{inactiveDiffers: document.OldVersion.IsZero()}
	r.File = file
	for i := 0; i < len(document.Hyperparameters) && !r.Full(); i++ {
		r.readParameter(&document.Hyperparameters[i])
	}
	for i := 0; i < len(document.Conditions) && !r.Full(); i++ {
		r.readCondition(&document.Conditions[i])
	}
	for i := 0; i < len(document.Forbiddens) && !r.Full(); i++ {
		r.readForbidden(&document.Forbiddens[i])
	}
	if s, err = r.Build(); err != nil {
		return nil, nil, err
	}
	if _, err := s.Parse(nil); errors.Is(err, space.ErrForbidden) {
		return nil, nil, input.Errorf(file, 0, "with all defaults, %w; change a default", err)
	}
	return s, r.Notes, nil
}

type reader struct {
	spacefile.Draft
	// inactiveDiffers makes NEQ hold for an inactive parent, as it does since ConfigSpace 1.0.
	inactiveDiffers bool
}

// hyperparameter has the fields of all versions.
type hyperparameter struct {
	Name, Type        string
	Lower, Upper, Q   yaml.Node
	Log               bool
	Choices, Sequence []yaml.Node
	Value, Default    yaml.Node
	DefaultValue      yaml.Node            `yaml:"default_value"`
	Others            map[string]yaml.Node `yaml:",inline"`
}

// unusedFields only steer ConfigSpace's own sampling, or are the user's.
var unusedFields = []string{"meta", "weights", "probabilities", "mu", "sigma", "alpha", "beta"}

func (r *reader) readParameter(node *yaml.Node) {
	var h hyperparameter
	if err := input.DecodeNode(r.File, node, &h); err != nil {
		r.Fail(err)
		return
	}
	for _, key := range slices.Sorted(maps.Keys(h.Others)) {
		if !slices.Contains(unusedFields, key) {
			r.Faultf(h.Others[key].Line, "parameter %s: ConfigSpace has no field %q; correct or remove it", h.Name, key)
		}
	}
	p := space.Param{Name: h.Name, Kind: space.Categorical}
	var err error
	switch shape, kind, _ := strings.Cut(h.Type, "_"); {
	case h.Type == "categorical":
		p.Values, err = texts(h.Choices...)
	case h.Type == "ordinal":
		p.Kind = space.Ordinal
		p.Values, err = texts(h.Sequence...)
	case h.Type == "constant", h.Type == "unparametrized":
		p.Values, err = texts(h.Value)
	case (kind == "int" || kind == "float") && (shape == "uniform" || shape == "normal" || shape == "beta"):
		if err = h.readRange(&p, kind); shape != "uniform" {
			r.Notef(node.Line, "%s is searched over its whole range, without its %s prior", p.Name, shape)
		}
	default:
		err = fmt.Errorf("the type %q is unknown; use one such as uniform_float, uniform_int, categorical or ordinal", h.Type)
	}
	if err == nil {
		err = h.readDefault(&p)
	}
	if err != nil {
		r.AddBroken(node.Line, p.Name, err)
		return
	}
	r.Add(node.Line, p)
}

func (h *hyperparameter) readRange(p *space.Param, kind string) error {
	low, hasLow := number(h.Lower.Value)
	high, hasHigh := number(h.Upper.Value)
	if !hasLow || !hasHigh {
		return errors.New("it needs numbers as its lower and upper bounds")
	}
	step, quantised := number(h.Q.Value)
	if !quantised || kind == "int" && step == 1 {
		if p.Kind, p.Low, p.High, p.Log = space.Real, low, high, h.Log; kind == "int" {
			p.Kind = space.Integer
		}
		return nil
	}
	const most = 10_000
	steps := math.Floor((high-low)/step + 1e-9)
	if !(steps >= 0 && steps <= most) {
		return fmt.Errorf("its q must divide its range into at most %d steps", most)
	}
	for p.Kind = space.Ordinal; len(p.Values) <= int(steps); {
		rounded, _ := number(strconv.FormatFloat(low+float64(float64(len(p.Values))*step), 'g', 12, 64))
		p.Values = append(p.Values, strconv.FormatFloat(rounded, 'f', -1, 64))
	}
	return nil
}

// readDefault falls back, as ConfigSpace does, on the first choice or the middle of the range.
func (h *hyperparameter) readDefault(p *space.Param) error {
	given := h.DefaultValue
	if given.IsZero() {
		given = h.Default
	}
	values, err := texts(given)
	switch unset := given.IsZero() || given.ShortTag() == "!!null"; {
	case p.Numeric() && unset:
		middle := (p.Low + p.High) / 2
		if p.Log {
			middle = math.Sqrt(p.Low * p.High)
		}
		if p.Kind == space.Integer {
			middle = math.RoundToEven(middle)
		}
		p.Default = strconv.FormatFloat(middle, 'f', -1, 64)
	case !p.Numeric() && len(p.Values) == 0:
		return errors.New("it lists no values")
	case unset && (err != nil || position(p, values[0]) < 0):
		p.Default = p.Values[0]
	case err != nil:
		return err
	case !p.Numeric() && position(p, values[0]) >= 0:
		p.Default = p.Values[position(p, values[0])]
	default:
		p.Default = values[0]
	}
	return nil
}

// texts spells values as Python does, which is how a wrapper gets them.
func texts(nodes ...yaml.Node) ([]string, error) {
	all := make([]string, len(nodes))
	for i := range nodes {
		switch node := input.Resolve(&nodes[i]); {
		case node.Kind != yaml.ScalarNode:
			return nil, errors.New("a value must be one text, number or truth value")
		case node.ShortTag() == "!!null":
			all[i] = "None"
		case node.ShortTag() == "!!bool":
			all[i] = strings.ToUpper(node.Value[:1]) + strings.ToLower(node.Value[1:])
		default:
			all[i] = node.Value
		}
	}
	return all, nil
}

func number(text string) (float64, bool) {
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}

// position finds a value among a parameter's choices, where 1 and 1.0 are one number. It is -1 for none.
func position(p *space.Param, value string) int {
	x, isNumber := number(value)
	at := -1
	for i, choice := range p.Values {
		if choice == value {
			return i
		}
		if y, ok := number(choice); isNumber && ok && x == y {
			at = i
		}
	}
	return at
}
