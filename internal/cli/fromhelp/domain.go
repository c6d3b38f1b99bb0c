package fromhelp

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/base/input"
	"racetune/space"
)

const (
	// noLimit is the size from which a stated bound only says that the value must fit 32 bits.
	noLimit = 2e9
	// A guessed bound lies this factor from the default: further if the help allows any size.
	nearReach, farReach = 10, 100
	// mostModes is the most values that a whole number can have and be taken for a choice of modes.
	mostModes = 4
	// unset is the value for leaving out an option whose default is not stated.
	unset = "unset"
)

// parameter is an option that is tuned.
type parameter struct {
	space.Param
	template string
	spelled  [][2]string // values that have words of their own
	guessed  bool
}

// parameter reports false if the help says too little to tune the option.
func (o option) parameter() (parameter, bool) {
	p := parameter{Param: space.Param{Name: o.name(), Help: o.text, Default: o.preset}}
	p.template = strings.TrimSuffix(o.flag, o.name()) + "{name}" + o.joint + "{value}"
	on, err := input.ParseBool(o.preset)
	preset, numeric := number(o.preset)
	switch {
	case o.negation != "" && err == nil:
		p.Kind, p.Default, p.spelled = space.Boolean, strconv.FormatBool(on), [][2]string{{"true", o.flag}, {"false", o.negation}}
	case o.negation != "":
		p.Kind, p.Values, p.Default = space.Categorical, []string{unset, "on", "off"}, unset
		p.spelled = [][2]string{{unset, ""}, {"on", o.flag}, {"off", o.negation}}
	case o.joint == "":
		p.Kind, p.Default, p.spelled = space.Boolean, "false", [][2]string{{"true", o.flag}, {"false", ""}}
	case o.choices != nil:
		p.Kind = space.Categorical
		if o.preset == "" {
			p.Default, p.spelled = unset, [][2]string{{unset, ""}}
		}
		for _, value := range append(o.choices, p.Default) {
			if !slices.Contains(p.Values, value) {
				p.Values = append(p.Values, value)
			}
		}
	case err == nil && (o.boolean || o.preset == "true" || o.preset == "false"):
		p.Kind, p.Default = space.Boolean, strconv.FormatBool(on)
	case numeric:
		p.setNumber(o, preset)
	default:
		return p, false
	}
	return p, true
}

func (p *parameter) setNumber(o option, preset float64) {
	stated := o.bounds
	if preset < stated.low || preset > stated.high { // some other pair of numbers in the description
		stated = unbounded
	}
	p.Kind, p.Default = space.Integer, format(preset)
	fractional := func(x float64) bool { return x != math.Trunc(x) }
	if o.real || slices.ContainsFunc([]float64{preset, stated.low, stated.high}, fractional) || o.style == gnu && strings.Contains(o.preset, ".") {
		p.Kind = space.Real
	}
	if p.Kind == space.Real {
		p.Low, p.High = realRange(stated, preset)
	} else {
		p.Low, p.High = integerRange(o, stated, preset)
	}
	p.guessed = p.Low != stated.low && (!stated.openLow || math.IsInf(stated.low, 0)) ||
		p.High != stated.high && (!stated.openHigh || math.IsInf(stated.high, 0))
	width := p.High - p.Low
	if p.Kind == space.Integer && width < mostModes {
		p.Kind = space.Categorical
		for x := p.Low; x <= p.High; x++ {
			p.Values = append(p.Values, format(x))
		}
		return
	}
	// On a linear scale, nearly all of the range would lie far above such a default.
	nearLow := preset-p.Low <= width/nearReach
	p.Log = p.Low >= 0 && (nearLow && (p.Kind == space.Real || width > nearReach) || p.Kind == space.Integer && p.High >= farReach*nearReach*max(p.Low, 1))
}

// amount matches the description of an option that is no switch, though its default may be 0 or 1.
var amount = regexp.MustCompile(`(?i)\b(multiplier|factor|ratio|weight|size|length|depth|number of|how (many|much))\b`)

func integerRange(o option, stated interval, preset float64) (low, high float64) {
	if stated == unbounded && o.style != minisat && o.style != cadical {
		switch {
		case (preset == 0 || preset == 1) && !amount.MatchString(o.text):
			return 0, 1
		case preset == 0:
			return 0, nearReach
		case preset > 0:
			return math.Ceil(preset / nearReach), min(preset*nearReach, max(preset, math.MaxInt32))
		}
	}
	low, high = stated.low, stated.high
	if stated.openLow {
		low = min(low+1, preset)
	}
	if stated.openHigh {
		high = max(high-1, preset)
	}
	if high >= noLimit {
		high = min(high, max(math.Abs(preset), 1)*farReach, max(preset, math.MaxInt32))
	}
	// Below 0 there is mostly a code for "no limit", and no log scale.
	if low <= -noLimit || low == -1 && high >= farReach {
		low = min(0, preset)
	}
	return low, high
}

func realRange(stated interval, preset float64) (low, high float64) {
	low, high = stated.low, stated.high
	switch {
	case math.IsInf(low, 0) && preset < 0:
		low = preset * nearReach
	case math.IsInf(low, 0):
		low = preset / nearReach
	case stated.openLow:
		low += (preset - low) / farReach
	}
	switch {
	case math.IsInf(high, 0) && preset == 0:
		high = 1
	case math.IsInf(high, 0) && preset > 0 && preset < 1: // most such options are shares
		high = min(preset*nearReach, 1)
	case math.IsInf(high, 0):
		high = math.Abs(preset) * nearReach
	case stated.openHigh:
		high -= (high - preset) / farReach
	}
	return tidy(low), tidy(high)
}

// tidy drops the noise in the last digits, as in 0.10000000000000001.
func tidy(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64)
	return x
}

func format(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }
